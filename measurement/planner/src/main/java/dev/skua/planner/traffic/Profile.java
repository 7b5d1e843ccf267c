package dev.skua.planner.traffic;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A time series of a trace: the jobs or the work in each of its equal parts, with the autocorrelation between the
 * parts.
 */
public final class Profile {
    /** In standard errors. A correlation beyond this is no chance. */
    private static final double MOST_CORRELATION = 2.5;

    private static final int PARTS_FOR_DRIFT = 160;

    /**
     * The longest time, as a share of the trace, for which a drift's autocorrelation may stay positive. It is one long
     * block of the bootstrap, which would cut up the peaks of a slower drift.
     */
    private static final double LONGEST_MEMORY = 1.0 / Blocks.LONG_BLOCKS;

    /**
     * A drift is a cycle if its autocorrelation returns to this share of its first value. A cycle's peaks recur, so the
     * trace has missed none.
     */
    private static final double RETURN_OF_CYCLE = 0.6;

    /**
     * A change of the traffic that is slow beside the trace.
     *
     * @param share its standard deviation over the mean
     * @param shortfall how many times as long the trace would have to be for it to average out
     */
    public record Drift(double share, double shortfall) {}

    private final double[] amounts;
    private final double mean;

    private Profile(double[] amounts) {
        this.amounts = amounts;
        mean = StatUtils.mean(amounts);
    }

    /**
     * Two profiles: of the number of jobs, and of their work. In the second alone, varied sizes would hide a change of
     * rate.
     */
    private static List<Profile> of(Jobs jobs, int parts) {
        double[] counts = new double[parts];
        double[] work = new double[parts];
        double partsPerSecond = parts / jobs.span();
        jobs.play(0, (arrival, size, id) -> {
            int part = Math.min(parts - 1, (int) (arrival * partsPerSecond));
            counts[part]++;
            work[part] += size;
        });
        return List.of(new Profile(counts), new Profile(work));
    }

    /**
     * Whether, with the trace cut into this many parts, neither profile has a significant autocorrelation up to
     * {@code lags}.
     */
    static boolean seemsIndependent(Jobs jobs, int parts, int lags) {
        return of(jobs, parts).stream()
                .allMatch(profile -> IntStream.rangeClosed(1, lags)
                        .allMatch(lag -> Math.abs(profile.covariance(lag)) <= profile.mostByChance()));
    }

    /** The drift of the arrival rate and that of the work, for each of the two that has one. */
    public static List<Drift> driftsIn(Jobs jobs) {
        return of(jobs, PARTS_FOR_DRIFT).stream()
                .filter(profile -> profile.covariance(1) > profile.mostByChance())
                .flatMap(profile -> profile.drift().stream())
                .toList();
    }

    private Optional<Drift> drift() {
        // The noise of single jobs adds to the variance only, so the covariance of neighbours is the drift's own
        // variance.
        double variance = covariance(1);
        int memory = (int) IntStream.range(1, amounts.length)
                .takeWhile(lag -> covariance(lag) > 0)
                .count();
        double shortfall = memory / (LONGEST_MEMORY * amounts.length);
        boolean isCycle = IntStream.range(memory + 1, amounts.length)
                .anyMatch(lag -> covariance(lag) > RETURN_OF_CYCLE * variance);
        return shortfall > 1 && !isCycle
                ? Optional.of(new Drift(Math.sqrt(variance) / mean, shortfall))
                : Optional.empty();
    }

    private double covariance(int lag) {
        return IntStream.range(lag, amounts.length)
                        .mapToDouble(part -> (amounts[part] - mean) * (amounts[part - lag] - mean))
                        .sum()
                / amounts.length;
    }

    private double mostByChance() {
        return MOST_CORRELATION / Math.sqrt(amounts.length) * covariance(0);
    }
}
