package dev.skua.planner.traffic;

import dev.skua.workloads.Overlap;
import dev.skua.workloads.Randomness;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Detects a closed loop, in which clients wait for an answer before they send again. A fixed number of such clients
 * keeps the number of jobs in flight steady, so shuffling the response times among the jobs makes that number vary far
 * more. In an open loop, shuffling makes no difference. If all jobs take the same time, the sign of a closed loop is
 * instead that the number stays near its peak.
 */
public final class ClosedLoop {
    private static final int LEAST_JOBS = 200;

    /** The shortest trace that is tested, in mean response times. Over less, the variances are too imprecise. */
    private static final double LEAST_SPAN = 40;

    private static final double STEADIER = 0.6;
    private static final double NEAR_PEAK = 0.85;

    /** The range of the middle 80% of the gaps, as a share of their median, below which a clock must have paced them. */
    private static final double PACED = 0.5;

    private ClosedLoop() {}

    /** The jobs may be in any order. */
    public static boolean seemsSo(double[] arrivals, double[] times) {
        // A few very long jobs would decide the variances alone.
        double longest = StatUtils.percentile(times, 99);
        double[] responses =
                Arrays.stream(times).map(time -> Math.min(time, longest)).toArray();
        double[] starts = Arrays.stream(arrivals).sorted().toArray();
        double span = starts[starts.length - 1] - starts[0];
        double response = Arrays.stream(responses).average().orElseThrow();
        if (starts.length < LEAST_JOBS || span < LEAST_SPAN * response) {
            return false;
        }
        double[] others = responses.clone();
        Randomness random = new Randomness(0, 0);
        for (int job = 0; job < others.length; job++) {
            int other = random.nextInt(job + 1);
            others[job] = others[other];
            others[other] = responses[job];
        }
        double[] found = inFlight(starts, arrivals, responses);
        double peak = 1 + StatUtils.max(found);
        double[] gaps = IntStream.range(1, starts.length)
                .mapToDouble(job -> starts[job] - starts[job - 1])
                .toArray();
        if (peak > 1
                && StatUtils.percentile(gaps, 90) - StatUtils.percentile(gaps, 10)
                        < PACED * StatUtils.percentile(gaps, 50)) {
            return false;
        }
        return StatUtils.variance(found) < STEADIER * StatUtils.variance(inFlight(starts, arrivals, others))
                || starts.length * response / span > NEAR_PEAK * peak;
    }

    private static double[] inFlight(double[] starts, double[] arrivals, double[] responses) {
        double[] ends = IntStream.range(0, arrivals.length)
                .mapToDouble(job -> arrivals[job] + responses[job])
                .sorted()
                .toArray();
        return Arrays.stream(Overlap.foundByEach(starts, ends)).asDoubleStream().toArray();
    }
}
