package dev.skua.planner.sizing;

import dev.skua.experiment.result.Goal;
import dev.skua.planner.replay.Limit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Sizes the limits behind a pool, and finds the one that binds. The forecast has the limits as they are. */
public record LimitSearch(Forecast forecast, Resamples resamples) {
    /** A limit binds if lifting it shortens the responses by this factor or more. */
    private static final double BINDS = 1.05;

    /** Where limits must grow, the pool gets this share of threads more than it needs without them, and one at least. */
    private static final double SPARE_THREADS = 0.1;

    /** A size of the pool, and a forecast whose limits go with it. */
    public record Sizes(int workers, Forecast forecast) {}

    private List<Limit> limits() {
        return forecast.design.limits();
    }

    /** The limits by number, the least loaded first. */
    private List<Integer> byLoad() {
        return IntStream.range(0, limits().size())
                .boxed()
                .sorted(Comparator.comparingDouble(number -> forecast.load(limits().get(number))))
                .toList();
    }

    /** The least limits with which so many workers still meet the goals. */
    public Sizes lowered(int workers) {
        Forecast sized = forecast;
        for (int limit : byLoad()) {
            sized = shrunk(sized, limit, 1, workers);
        }
        return safe(workers, sized);
    }

    /**
     * Limits that let some pool meet the goals, and that pool; empty if no limits do. Threads cost less than connections, and
     * a pool with none to spare would need so many connections that no job ever waits for one.
     */
    public Optional<Sizes> raised() {
        Forecast sized = forecast;
        for (int limit : byLoad()) {
            sized = sized.withLimit(limit, Limit.LIFTED);
        }
        OptionalInt own = Search.least(sized);
        if (own.isEmpty()) {
            return Optional.empty();
        }
        int needed = Resampling.of(sized, resamples, own.getAsInt()).advised();
        int spared = Math.min(sized.design.mostWorkers(), needed + Math.max(1, (int) (SPARE_THREADS * needed)));
        int ample = sized.meets(spared) ? spared : needed;
        for (int limit : byLoad()) {
            sized = shrunk(sized, limit, limits().get(limit).size(), ample);
        }
        int least = Search.leastNear(sized, ample).orElse(ample);
        return Optional.of(safe(Resampling.of(sized, resamples, least).advised(), sized));
    }

    /** Whether some limit is larger than at present, and nine resamples in ten can then meet the goals. */
    public boolean isReliable(Sizes raised) {
        int own = Search.leastNear(raised.forecast, raised.workers).orElse(raised.workers);
        return byLoad().stream().anyMatch(limit -> isRaised(raised, limit))
                && !Resampling.of(raised.forecast, resamples, own).isOftenOutOfReach();
    }

    /** A deadlock takes one unlucky moment, which a replay may never meet, so the limits are raised until there can be none. */
    private static Sizes safe(int workers, Forecast forecast) {
        Forecast sized = forecast;
        for (int number = 0; number < forecast.design.limits().size(); number++) {
            Limit limit = forecast.design.limits().get(number);
            long safe = limit.safeSize(forecast.design.forJobs(workers));
            sized = safe > limit.size() ? sized.withLimit(number, (int) Math.min(Limit.LIFTED, safe)) : sized;
        }
        return new Sizes(workers, sized);
    }

    /**
     * Shrinks one limit as far as the resamples allow, but not below {@code least}. The given forecast must meet the
     * goals, and the result does too.
     */
    private Forecast shrunk(Forecast meeting, int limit, int least, int workers) {
        int guess = 1 + (int) meeting.offeredTo(limits().get(limit));
        int own = leastSize(meeting, limit, least, guess, workers).orElseThrow();
        int[] needs = resamples.needs(meeting, other -> leastSize(other, limit, least, own, workers));
        Forecast enough = meeting.withLimit(limit, resamples.enough(needs, own));
        return enough.meets(workers) ? enough : meeting.withLimit(limit, own);
    }

    /**
     * The least size of the limit, from {@code least} to its present size, that meets the goals. Empty if the present
     * size misses them.
     */
    private static OptionalInt leastSize(Forecast forecast, int limit, int least, int guess, int workers) {
        if (!forecast.meets(workers)) {
            return OptionalInt.empty();
        }
        IntPredicate meets = size -> forecast.withLimit(limit, size).meets(workers);
        long failing = least - 1L;
        long meeting = forecast.design.limits().get(limit).size();
        // Steps of doubling length lead away from the guess until they pass the answer, and then the gap is halved.
        long next = Math.max(least, Math.min(guess, meeting - 1));
        for (long step = 1; meeting - failing > 1; step = Math.min(2 * step, Integer.MAX_VALUE)) {
            boolean isMet = meets.test((int) next);
            meeting = isMet ? next : meeting;
            failing = isMet ? failing : next;
            long stepped = isMet ? next - step : next + step;
            next = stepped > failing && stepped < meeting ? stepped : (failing + meeting) / 2;
        }
        return OptionalInt.of((int) meeting);
    }

    /** The number of the limit that holds up so many workers the most; empty if none does. */
    public Optional<Integer> binding(int workers) {
        int busiest = byLoad().get(limits().size() - 1);
        if (forecast.load(limits().get(busiest)) >= 1) {
            return Optional.of(busiest);
        } else if (forecast.overloads(workers)) {
            return byLoad().stream()
                    .filter(limit -> !forecast.withLimit(limit, Limit.LIFTED).overloads(workers))
                    .reduce((lighter, heavier) -> heavier);
        }
        double[] lifted = IntStream.range(0, limits().size())
                .mapToDouble(limit -> figure(forecast.withLimit(limit, Limit.LIFTED), workers))
                .toArray();
        double asTheyAre = figure(forecast, workers);
        return byLoad().stream()
                .min(Comparator.comparingDouble(limit -> lifted[limit]))
                .filter(limit -> BINDS * lifted[limit] <= asTheyAre);
    }

    /**
     * Like {@link #binding}, for limits under which no pool meets the goals. It always names one: if none binds, the
     * most loaded of those that were raised, or else of all.
     */
    public int culprit(Sizes raised) {
        return binding(raised.workers)
                .filter(limit -> isRaised(raised, limit))
                .or(() -> byLoad().stream()
                        .filter(limit -> isRaised(raised, limit))
                        .reduce((lighter, heavier) -> heavier))
                .orElse(byLoad().get(limits().size() - 1));
    }

    private boolean isRaised(Sizes raised, int limit) {
        return raised.forecast.design.limits().get(limit).size()
                > limits().get(limit).size();
    }

    /** The greatest ratio of a response figure to its goal; with no goal, the p99. */
    private static double figure(Forecast forecast, int workers) {
        var response = forecast.response(workers);
        return forecast.goals.all().stream()
                .mapToDouble(goal -> goal.metric().millisOf(response) / goal.millis())
                .max()
                .orElse(Goal.Metric.P99.millisOf(response));
    }
}
