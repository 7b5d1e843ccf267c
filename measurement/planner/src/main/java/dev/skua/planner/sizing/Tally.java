package dev.skua.planner.sizing;

import dev.skua.planner.question.Goals;
import dev.skua.planner.replay.Design;
import dev.skua.planner.replay.Pool;
import dev.skua.planner.traffic.Traffic;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Compares response times with the goals, window by window. It counts exactly, so that no histogram's rounding decides
 * a size. A window is <em>excused</em> if its jobs would miss a goal even if none of them waited.
 */
final class Tally implements Pool.Sink {
    /**
     * A tolerance for floating-point error, so that a time which equals a goal still meets it after being scaled and
     * scaled back.
     */
    static final double ROUNDING = 1e-9;

    private final double[] limits;

    /** The share of the jobs that may exceed each limit, or 0 for a limit on the mean. */
    private final double[] tails;

    private final double windowsPerSecond;
    private final double leastWait;
    private final double costs;

    /** For each window: its jobs, and then for each goal the scores of the responses and of the run times. */
    private double[] sums;

    private final int stride;
    private boolean hasQueued;
    private long jobs;
    private double timeOnWorkers;

    /** The traffic is the one that is about to be replayed. */
    Tally(Goals goals, Traffic traffic, Design design) {
        limits = goals.all().stream()
                .mapToDouble(goal -> goal.millis() / 1e3 + ROUNDING)
                .toArray();
        tails = goals.all().stream()
                .mapToDouble(goal ->
                        goal.metric().quantile().map(quantile -> quantile.tail).orElse(0.0))
                .toArray();
        windowsPerSecond = traffic.speed() / goals.window();
        leastWait = design.leastWait();
        costs = design.wakeCost() + design.stealCost() + ROUNDING;
        stride = 1 + 2 * limits.length;
        sums = new double[stride];
    }

    int windowOf(double arrival) {
        return (int) ((arrival + ROUNDING) * windowsPerSecond);
    }

    @Override
    public void accept(double arrival, double wait, double response, double size) {
        int at = stride * windowOf(arrival);
        if (at >= sums.length) {
            sums = Arrays.copyOf(sums, 2 * at);
        }
        sums[at]++;
        for (int goal = 0; goal < limits.length; goal++) {
            sums[at + 1 + 2 * goal] += score(goal, response);
            sums[at + 2 + 2 * goal] += score(goal, size + leastWait);
        }
        hasQueued |= wait > costs;
        jobs++;
        timeOnWorkers += response - wait;
    }

    double meanTimeOnWorker() {
        return timeOnWorkers / jobs;
    }

    private double score(int goal, double time) {
        return tails[goal] == 0 ? time : time > limits[goal] ? 1 : 0;
    }

    private boolean exceeds(int window, int goal, int column) {
        return sums[stride * window + column + 2 * goal] > allowed(goal) * sums[stride * window];
    }

    /** The highest mean score that meets the goal. */
    private double allowed(int goal) {
        return tails[goal] == 0 ? limits[goal] : tails[goal] * (1 + ROUNDING);
    }

    /** For goals without windows: whether queueing has occurred, and a goal is missed however the rest of so many jobs fare. */
    boolean isSureToMiss(double allJobs) {
        for (int goal = 0; goal < limits.length; goal++) {
            if (sums[1 + 2 * goal] > allowed(goal) * allJobs) {
                return hasQueued;
            }
        }
        return false;
    }

    /** Whether the window's responses miss the goal at that place in the list. */
    boolean misses(int window, int goal) {
        return exceeds(window, goal, 1);
    }

    /** The place of the first goal that the window's run times alone miss. */
    OptionalInt excuse(int window) {
        return IntStream.range(0, limits.length)
                .filter(goal -> exceeds(window, goal, 2))
                .findFirst();
    }

    /** The numbers of the windows that have jobs. */
    IntStream windows() {
        return IntStream.range(0, sums.length / stride).filter(window -> sums[stride * window] > 0);
    }

    IntStream windowsThatCount() {
        return windows().filter(window -> excuse(window).isEmpty());
    }

    Forecast.Outcome outcome() {
        if (windowsThatCount().findAny().isEmpty()) {
            return Forecast.Outcome.OUT_OF_REACH;
        }
        boolean isMet = windowsThatCount()
                .noneMatch(window -> IntStream.range(0, limits.length).anyMatch(goal -> misses(window, goal)));
        return isMet ? Forecast.Outcome.MET : hasQueued ? Forecast.Outcome.MISSED : Forecast.Outcome.OUT_OF_REACH;
    }
}
