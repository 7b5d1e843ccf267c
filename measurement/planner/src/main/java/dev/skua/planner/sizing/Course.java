package dev.skua.planner.sizing;

import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Quantile;
import dev.skua.planner.question.Goals;
import dev.skua.planner.replay.Pool;
import dev.skua.planner.traffic.Traffic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The traffic and the responses of a replay over time, on the trace's clock.
 *
 * @param stretches few enough for a chart; of several windows that share a place in it, the worst
 * @param worst the window in which waiting takes the responses furthest beyond the goals
 * @param excess its figure over the goal, or over the figure of its run times if that is higher
 */
public record Course(List<PlanFigures.Stretch> stretches, PlanFigures.Stretch worst, double excess) {
    private static final int MOST_STRETCHES = 300;

    /**
     * If the goals set no window, its length is chosen so that about this many of its jobs lie above the goals'
     * quantile.
     */
    private static final int JOBS_IN_TAIL = 10;

    /** A window with fewer jobs than this, and than half the mean, is too small to be called the worst. */
    private static final int FEW_JOBS = 100;

    private static final double[] ROUND_LENGTHS = {
        0.01, 0.1, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600
    };

    /** The first job of the traffic arrives at {@code start} on the trace's clock. */
    public static Course of(Forecast forecast, int workers, double start) {
        Traffic traffic = forecast.traffic;
        double length = forecast.goals.hasWindows() ? forecast.goals.window() : roundLength(forecast);
        Windows windows = new Windows(traffic, length / traffic.speed());
        Forecast once = forecast.ofPass(traffic, 0);
        List<Latency> runTimes = windows.latencies(once::replayAlone);
        List<Latency> responses = windows.latencies(sink -> once.replay(workers, sink));
        double enough = Math.min(FEW_JOBS, traffic.jobs() / 2.0 / windows.used.length);
        List<PlanFigures.Stretch> all = new ArrayList<>();
        for (int place = 0; place < windows.used.length; place++) {
            int window = windows.used[place];
            all.add(new PlanFigures.Stretch(
                    start + window * length,
                    length,
                    windows.jobs(window),
                    windows.rate(window),
                    responses.get(place),
                    runTimes.get(place)));
        }
        Comparator<PlanFigures.Stretch> badness = Comparator.<PlanFigures.Stretch, Boolean>comparing(
                        stretch -> stretch.jobs() >= enough)
                .thenComparingDouble(stretch -> excess(forecast.goals, stretch));
        int together = (all.size() + MOST_STRETCHES - 1) / MOST_STRETCHES;
        List<PlanFigures.Stretch> shown = IntStream.iterate(0, first -> first < all.size(), first -> first + together)
                .mapToObj(first -> Collections.max(all.subList(first, Math.min(all.size(), first + together)), badness))
                .toList();
        PlanFigures.Stretch worst = Collections.max(shown, badness);
        return new Course(shown, worst, forecast.goals.all().isEmpty() ? 0 : excess(forecast.goals, worst));
    }

    private static double roundLength(Forecast forecast) {
        Traffic traffic = forecast.traffic;
        double least = traffic.speed()
                * Math.min(
                        traffic.span(),
                        Math.max(
                                traffic.span() / MOST_STRETCHES,
                                JOBS_IN_TAIL / forecast.goals.leastTail() / traffic.rate()));
        return Arrays.stream(ROUND_LENGTHS)
                .filter(length -> length > least)
                .findFirst()
                .orElse(3600 * Math.ceil(least / 3600));
    }

    /**
     * The greatest ratio of a stretch's figure to its goal, or to the figure of its run times if that is higher. With
     * no goal, the stretch's p99.
     */
    private static double excess(Goals goals, PlanFigures.Stretch stretch) {
        return goals.all().stream()
                .mapToDouble(goal -> goal.metric().millisOf(stretch.response())
                        / Math.max(goal.millis(), goal.metric().millisOf(stretch.runTimes())))
                .max()
                .orElse(stretch.response().p99Millis());
    }

    /** Sorts the times of a replay by the windows of their arrivals, for exact quantiles. */
    private static final class Windows {
        /** The numbers of the windows that have jobs. */
        final int[] used;

        private final double length;
        private final double span;

        /** Where each window's times begin in one array for all. */
        private final int[] firsts;

        private final double[] times;

        Windows(Traffic traffic, double length) {
            this.length = length;
            double[] last = {0};
            traffic.play(0, (arrival, size, id) -> last[0] = arrival);
            span = last[0];
            firsts = new int[windowOf(span) + 2];
            traffic.play(0, (arrival, size, id) -> firsts[windowOf(arrival) + 1]++);
            Arrays.parallelPrefix(firsts, Integer::sum);
            times = new double[traffic.jobs()];
            used = IntStream.range(0, firsts.length - 1)
                    .filter(window -> jobs(window) > 0)
                    .toArray();
        }

        private int windowOf(double arrival) {
            return (int) ((arrival + Tally.ROUNDING) / length);
        }

        int jobs(int window) {
            return firsts[window + 1] - firsts[window];
        }

        /** The last window is cut short by the trace's end; a sliver of it would give a wild rate. */
        double rate(int window) {
            double covered = Math.min(length, span - window * length);
            return jobs(window) / (window == 0 && covered > 0 ? covered : Math.max(length / 10, covered));
        }

        List<Latency> latencies(Consumer<Pool.Sink> replay) {
            int[] next = firsts.clone();
            replay.accept((arrival, wait, response, size) -> times[next[windowOf(arrival)]++] = 1e3 * response);
            return IntStream.of(used).parallel().mapToObj(this::latency).toList();
        }

        private Latency latency(int window) {
            int from = firsts[window];
            int jobs = jobs(window);
            Arrays.sort(times, from, from + jobs);
            ToDoubleFunction<Quantile> at =
                    quantile -> times[from + jobs - 1 - (int) (quantile.tail * jobs * (1 + Tally.ROUNDING))];
            return new Latency(
                    StatUtils.mean(times, from, jobs),
                    at.applyAsDouble(Quantile.P50),
                    at.applyAsDouble(Quantile.P99),
                    at.applyAsDouble(Quantile.P999));
        }
    }
}
