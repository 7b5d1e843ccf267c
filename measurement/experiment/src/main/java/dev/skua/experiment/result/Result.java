package dev.skua.experiment.result;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.OutOfTime;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One engine's answer for one cell.
 *
 * @param doubt why the verdict is not {@code ok}
 * @param figures at most one of each kind; of two, the later stays
 */
public record Result(
        EngineKind engine,
        Settings scenario,
        Verdict verdict,
        @Nullable Doubt doubt,
        @Nullable Estimate response,
        List<Figures> figures) {

    public Result {
        Map<Integer, Figures> byKind = new TreeMap<>();
        figures.forEach(part -> byKind.put(Figures.KINDS.indexOf(part.getClass()), part));
        figures = List.copyOf(byKind.values());
    }

    /** A result with no figures. */
    public static Result refusal(EngineKind engine, Scenario scenario, Verdict verdict, Doubt why) {
        return new Result(engine, Settings.of(scenario), verdict, why, null, List.of());
    }

    /** A result that is {@code ok}, or {@code imprecise} if there is a doubt. */
    public static Result measured(
            EngineKind engine,
            Scenario scenario,
            Optional<Doubt> doubt,
            @Nullable Estimate response,
            List<Figures> figures) {
        Result result = new Result(engine, Settings.of(scenario), Verdict.OK, null, response, figures);
        return doubt.map(result::doubted).orElse(result);
    }

    /** The same figures with the verdict {@code imprecise}. */
    public Result doubted(Doubt why) {
        return judged(Verdict.IMPRECISE, why);
    }

    public Result judged(Verdict other, Doubt why) {
        return new Result(engine, scenario, other, why, response, figures);
    }

    /** The doubt in words. */
    public @Nullable String reason() {
        return doubt == null ? null : doubt.text();
    }

    /** A copy of this result for another scenario that asks the same question with other keys. */
    public Result about(Scenario asked) {
        return new Result(engine, Settings.of(asked), verdict, doubt, response, figures);
    }

    public Result with(Figures part) {
        return withFigures(Stream.concat(figures.stream(), Stream.of(part)));
    }

    public Result without(Class<? extends Figures> kind) {
        return withFigures(figures.stream().filter(part -> !kind.isInstance(part)));
    }

    private Result withFigures(Stream<Figures> parts) {
        return new Result(engine, scenario, verdict, doubt, response, parts.toList());
    }

    public <T extends Figures> Optional<T> find(Class<T> kind) {
        return figures.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    /** The mean to quote: the makespan, the corrected or the paired response, or else the response. Empty if it has no interval. */
    public Optional<Interval> mean() {
        return find(MakespanFigures.Finish.class)
                .map(MakespanFigures.Finish::makespan)
                .flatMap(runs -> Optional.ofNullable(runs.halfWidth()).map(half -> new Interval(runs.mean(), half)))
                .or(() -> find(LiveFigures.Corrected.class).map(LiveFigures.Corrected::correctedResponse))
                .or(() -> find(LiveFigures.Paired.class).map(LiveFigures.Paired::pairedResponse))
                .or(() -> Optional.ofNullable(response).flatMap(Estimate::interval));
    }

    /** Whether the result has a mean whose interval really has 95% confidence, however wide that interval is. */
    public boolean hasSoundMean() {
        return mean().isPresent() && (doubt == null || (verdict == Verdict.IMPRECISE && doubt.is(OutOfTime.class)));
    }

    /** The name of the machine of a live result. */
    public Optional<String> hostName() {
        return find(LiveFigures.Origin.class).map(origin -> origin.host().name());
    }
}
