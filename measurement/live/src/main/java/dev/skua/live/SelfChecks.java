package dev.skua.live;

import dev.skua.experiment.TaskKind;
import java.util.LinkedHashMap;
import java.util.Map;

/** Tests of the harness by its own figures. Each compares two things that were measured apart. */
final class SelfChecks {
    /** Totals over a cell, with times in mean service times. */
    static final class Tally {
        long offered;
        long dropped;
        long completed;
        long arrivals;
        long loadSamples;
        double arrivalSpan;
        double lagTime;
        double askedTime;
        double givenTime;
        double waitTime;
        double sampledJobTime;
    }

    /** It passes if the value is within the tolerance of what is expected. */
    record Check(double value, double expected, double tolerance, boolean passed) {
        static Check of(double value, double expected, double tolerance) {
            return new Check(value, expected, tolerance, Math.abs(value - expected) <= tolerance);
        }
    }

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
     */
    static Map<String, Check> of(Tally tally, double arrivalRate, double dispersion, TaskKind task) {
        Map<String, Check> checks = new LinkedHashMap<>();
        checks.put("jobsOut", Check.of((double) (tally.completed + tally.dropped), (double) tally.offered, 0));
        if (arrivalRate > 0 && Double.isFinite(dispersion) && tally.arrivalSpan > 0) {
            double deviation = Math.sqrt(dispersion * arrivalRate / tally.arrivalSpan);
            checks.put("arrivalRate", Check.of(tally.arrivals / tally.arrivalSpan, arrivalRate, 4.5 * deviation));
        }
        if (tally.arrivals > 0 && tally.askedTime > 0) {
            checks.put("releaseLag", Check.of(tally.lagTime / tally.arrivals, 0, MOST_LAG));
            checks.put(
                    "serviceGiven",
                    Check.of(
                            tally.givenTime / tally.askedTime,
                            1,
                            task == TaskKind.MEMORY ? MEMORY_TOLERANCE : SERVICE_TOLERANCE));
        }
        if (tally.loadSamples > 0 && tally.givenTime > 0) {
            // Jobs in the pool, sampled over time, against the time that the jobs themselves report having spent there.
            double inPool = tally.waitTime - tally.lagTime + tally.givenTime;
            checks.put(
                    "littlesLaw",
                    Check.of(tally.sampledJobTime / inPool, 1, 0.05 + 6 / Math.sqrt((double) tally.loadSamples)));
        }
        return checks;
    }
}
