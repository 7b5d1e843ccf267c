package dev.skua.live.findings;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.result.Checks;
import dev.skua.experiment.result.Checks.Check;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.live.run.Tally;
import java.util.List;

/** Tests of the harness by its own figures. Each compares two things that were measured apart. */
public final class SelfChecks {

    private static final double MOST_LAG = 0.1;
    private static final double SERVICE_TOLERANCE = 0.02;

    /** The walk's speed varies with the host, and a remote steal is meant to slow it. Only a broken calibration should fail. */
    private static final double MEMORY_TOLERANCE = 1;

    private SelfChecks() {}

    /**
     * Runs the checks that the tally allows.
     *
     * @param arrivalRate the jobs per unit of time that the scenario sends to all workers, or 0 if it has no such rate
     * @param dispersion the variance of the number of jobs in a long time, over its mean
     * @param stalls those that are taken out of the result. What they can explain is no failure.
     */
    public static Checks of(
            Tally tally, double arrivalRate, double dispersion, TaskKind task, List<HostStalls> stalls) {
        boolean hasRate = arrivalRate > 0 && Double.isFinite(dispersion) && tally.arrivalSpan > 0;
        boolean hasJobs = tally.arrivals > 0 && tally.askedTime > 0;
        double rateDeviation = Math.sqrt(dispersion * arrivalRate / tally.arrivalSpan);
        double stalled = stalls.stream().mapToDouble(HostStalls::total).sum();
        double serviceTolerance =
                (task == TaskKind.MEMORY ? MEMORY_TOLERANCE : SERVICE_TOLERANCE) + stalled / tally.askedTime;
        // Twice the mean delay of a job that arrives at a random time.
        double lagTolerance = MOST_LAG
                + stalls.stream().mapToDouble(HostStalls::squaresPerReleaser).sum()
                        / tally.arrivalSpan
                        / Math.max(1, stalls.size());
        // The time that the jobs themselves report having spent in the pool, to hold against samples of its queues.
        double inPool = tally.waitTime - tally.lagTime + tally.givenTime;
        return new Checks(
                Check.of((double) (tally.completed + tally.dropped), (double) tally.offered, 0),
                hasRate ? Check.of(tally.arrivals / tally.arrivalSpan, arrivalRate, 4.5 * rateDeviation) : null,
                hasJobs ? Check.of(tally.lateness(), 0, lagTolerance) : null,
                hasJobs ? Check.of(tally.givenTime / tally.askedTime, 1, serviceTolerance) : null,
                tally.loadSamples > 0 && tally.givenTime > 0
                        ? Check.of(tally.sampledJobTime / inPool, 1, 0.05 + 6 / Math.sqrt((double) tally.loadSamples))
                        : null);
    }
}
