package dev.skua.live.findings;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.result.Checks;
import dev.skua.experiment.result.Checks.Check;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.live.run.Tally;
import java.util.List;

/** Checks the harness against its own figures. Each check compares two quantities that were obtained independently. */
public final class SelfChecks {

    private static final double MOST_LAG = 0.1;
    private static final double SERVICE_TOLERANCE = 0.02;

    /**
     * The tolerance for the run time of a memory task. Its speed varies with the host, and a steal from another NUMA
     * node is meant to slow it, so only a broken calibration should fail the check.
     */
    private static final double MEMORY_TOLERANCE = 1;

    private SelfChecks() {}

    /**
     * Runs the checks for which the tally has data.
     *
     * @param arrivalRate the jobs per unit of time that the scenario sends to all workers, or 0 if it has no such rate
     * @param dispersion the variance of the number of jobs in a long time, over its mean
     * @param stalls the stalls that the result is corrected for. A deviation that they can explain is not a failure.
     */
    public static Checks of(
            Tally tally, double arrivalRate, double dispersion, TaskKind task, List<HostStalls> stalls) {
        boolean hasRate = arrivalRate > 0 && Double.isFinite(dispersion) && tally.arrivalSpan > 0;
        boolean hasJobs = tally.arrivals > 0 && tally.askedTime > 0;
        double rateDeviation = Math.sqrt(dispersion * arrivalRate / tally.arrivalSpan);
        double stalled = stalls.stream().mapToDouble(HostStalls::total).sum();
        double serviceTolerance =
                (task == TaskKind.MEMORY ? MEMORY_TOLERANCE : SERVICE_TOLERANCE) + stalled / tally.askedTime;
        // The added term is twice the mean delay that stalls cause to a job that arrives at a random time.
        double lagTolerance = MOST_LAG
                + stalls.stream().mapToDouble(HostStalls::squaresPerReleaser).sum()
                        / tally.arrivalSpan
                        / Math.max(1, stalls.size());
        // The jobs' own total time in the pool. By Little's law, the sampled queue lengths must give the same total.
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
