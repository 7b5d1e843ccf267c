package dev.skua.planner;

import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.planner.replay.Limit;
import dev.skua.planner.sizing.Forecast;
import dev.skua.planner.sizing.LimitSearch;
import dev.skua.workloads.PoolKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a plan says of the limits behind its pool. */
final class LimitAdvice {
    private final LimitSearch search;
    private final Forecast forecast;
    private LimitSearch.@Nullable Sizes sizes;
    private @Nullable Integer culprit;

    LimitAdvice(LimitSearch search) {
        this.search = search;
        forecast = search.forecast();
    }

    /** A pool that meets the goals with larger limits, and why none does with the present ones. */
    record Raise(int workers, PlanDoubt.LimitBinds why) {}

    /** Finds the smallest limits that suffice for this pool, which must meet the goals under the present limits. */
    void lowerFor(int workers) {
        sizes = search.lowered(workers);
    }

    /** Finds larger limits, for when no pool meets the goals under the present ones. Empty if they are not the cause. */
    Optional<Raise> raise() {
        return search.raised().map(raised -> advise(raised, false));
    }

    /** Like {@link #raise}, for when the trace itself can meet the goals and too many of its resamples cannot. */
    Optional<Raise> raiseForResamples() {
        return search.raised().filter(search::isReliable).map(raised -> advise(raised, true));
    }

    /** The advised sizes, if they come from raising the limits. */
    Optional<LimitSearch.Sizes> raised() {
        return culprit == null ? Optional.empty() : Optional.ofNullable(sizes);
    }

    private Raise advise(LimitSearch.Sizes raised, boolean isMetByLuck) {
        int number = search.culprit(raised);
        sizes = raised;
        culprit = number;
        Limit limit = forecast.design.limits().get(number);
        return new Raise(
                raised.workers(),
                new PlanDoubt.LimitBinds(
                        limit.name(),
                        limit.kind(),
                        limit.size(),
                        forecast.offeredTo(limit),
                        isMetByLuck,
                        inWords(raised.workers(), figures(null))));
    }

    /** As in "14 threads and 12 connections". Pools are named where they could be confused. */
    static String inWords(int workers, List<PlanFigures.Limit> limits) {
        List<String> parts = new ArrayList<>(List.of(PoolKind.THREADPOOL.count(workers)));
        for (PlanFigures.Limit limit : limits) {
            PoolKind kind = limit.poolKind();
            parts.add(kind.count(Objects.requireNonNullElse(limit.advisedSize(), limit.size()))
                    + (kind == PoolKind.HIKARI && limits.size() == 1 ? "" : " in '" + limit.name() + "'"));
        }
        return Words.list(parts, parts.size());
    }

    /**
     * The figures of each limit. {@code workers} is the pool size that the plan describes, or null if it describes
     * none.
     */
    List<PlanFigures.Limit> figures(@Nullable Integer workers) {
        Integer binding = culprit != null || workers == null
                ? culprit
                : search.binding(workers).orElse(null);
        List<Limit> limits = forecast.design.limits();
        return IntStream.range(0, limits.size())
                .mapToObj(number -> new PlanFigures.Limit(
                        limits.get(number).name(),
                        Words.of(limits.get(number).kind()),
                        limits.get(number).kind().setting,
                        limits.get(number).size(),
                        forecast.load(limits.get(number)),
                        Objects.equals(binding, number),
                        sizes == null
                                ? null
                                : sizes.forecast().design.limits().get(number).size()))
                .toList();
    }

    PlanFigures.@Nullable Advised advised() {
        return sizes == null
                ? null
                : new PlanFigures.Advised(sizes.workers(), sizes.forecast().response(sizes.workers()));
    }
}
