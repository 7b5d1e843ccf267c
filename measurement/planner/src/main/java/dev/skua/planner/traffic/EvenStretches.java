package dev.skua.planner.traffic;

import java.util.BitSet;

/**
 * Splits a trace into stretches within which the rate of arrivals varies no more than chance explains. It merges halves from
 * single gaps upwards, and keeps a border only where one exponential law fits the gaps on its two sides far worse than two do.
 */
final class EvenStretches {
    /** The logarithm of the likelihood ratio that a border needs. Chance gives one in about 5,000 tests. */
    private static final double EVIDENCE = 7;

    /** Stands for a gap of 0, whose logarithm has no value. */
    private static final double LEAST_GAP = 1e-9;

    private final Jobs jobs;

    /** The places of the jobs at which a stretch begins. The last job ends the last stretch. */
    private final BitSet borders = new BitSet();

    private EvenStretches(Jobs jobs) {
        this.jobs = jobs;
    }

    /** The places of the jobs that bound the stretches, from the first job to the last. */
    static int[] bordersOf(Jobs jobs) {
        EvenStretches stretches = new EvenStretches(jobs);
        stretches.borders.set(0, jobs.jobs());
        stretches.merge(0, jobs.jobs() - 1);
        return stretches.borders.stream().toArray();
    }

    private void merge(int from, int to) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        merge(from, middle);
        merge(middle, to);
        int left = borders.previousSetBit(middle - 1);
        int right = borders.nextSetBit(middle + 1);
        if (misfit(left, right) - misfit(left, middle) - misfit(middle, right) < EVIDENCE) {
            borders.clear(middle);
        }
    }

    /** Minus the log-likelihood of the gaps between two jobs under the best exponential law, but for a constant per gap. */
    private double misfit(int from, int to) {
        int gaps = to - from;
        return gaps * Math.log(Math.max(LEAST_GAP, (jobs.arrival(to) - jobs.arrival(from)) / gaps));
    }
}
