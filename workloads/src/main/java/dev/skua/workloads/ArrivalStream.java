package dev.skua.workloads;

import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A cursor over one worker's jobs, in order of time. It starts on the first, and allocates nothing. */
public abstract sealed class ArrivalStream {
    final ServiceLaw service;
    final Randomness random;
    double time;

    private final @Nullable Brood brood;
    private final boolean wholeJobs;
    private double size;
    private long broodSeed;
    double lot;

    private ArrivalStream(Workload workload, boolean wholeJobs, Randomness random) {
        this.wholeJobs = wholeJobs;
        this.random = random;
        service = workload.service();
        brood = workload.children().most() == 0 ? null : new Brood(workload);
    }

    /** When the job arrives; infinite if there are no more. */
    public final double time() {
        return time;
    }

    public final double size() {
        return size;
    }

    /** The seed from which {@link Brood#begin} generates the job's children. */
    public final long broodSeed() {
        return broodSeed;
    }

    /**
     * A random number in [0, 1) that decides whether a worker really spawns this job. The worker does if the number is
     * below the {@link LoadFactors#chance} for its load. Always 0 if the spawn rate does not depend on the load.
     */
    public final double lot() {
        return lot;
    }

    public abstract void advance();

    final void setJob(double parentSize) {
        size = parentSize;
        if (brood != null) {
            broodSeed = random.nextLong();
            for (int children = wholeJobs ? brood.begin(broodSeed) : 0; children > 0; children--) {
                size += brood.nextSize();
            }
        }
    }

    static final class Drawn extends ArrivalStream {
        private final DoubleSupplier gaps;
        private final double meanGap;
        private final int batch;
        private int leftInBatch;

        Drawn(Workload workload, boolean wholeJobs, Randomness random, int worker, double rate) {
            super(workload, wholeJobs, random);
            gaps = workload.gaps().gaps(random, worker);
            batch = workload.batch();
            meanGap = 1 / rate;
            leftInBatch = workload.initialLoad();
            advance();
        }

        @Override
        public void advance() {
            if (leftInBatch-- == 0) {
                leftInBatch = batch - 1;
                time = meanGap == Double.POSITIVE_INFINITY ? meanGap : time + meanGap * gaps.getAsDouble();
            }
            setJob(service.sample(random));
        }
    }

    static final class Spawned extends ArrivalStream {
        private final double meanGap;
        private final boolean drawsLots;

        Spawned(Workload workload, boolean wholeJobs, Randomness random) {
            super(workload, wholeJobs, random);
            meanGap = 1 / workload.spawnRate();
            drawsLots = workload.spawnByLoad().varies();
            advance();
        }

        @Override
        public void advance() {
            time = meanGap == Double.POSITIVE_INFINITY ? meanGap : time + meanGap * random.nextExponential();
            setJob(service.sample(random));
            lot = drawsLots ? random.nextDouble() : 0;
        }
    }

    static final class Replayed extends ArrivalStream {
        private final Trace trace;
        private final int[] jobs;
        private final double timeScale;
        private int next;

        Replayed(Workload workload, boolean wholeJobs, Randomness random, Trace trace, int[] jobs, double timeScale) {
            super(workload, wholeJobs, random);
            this.trace = trace;
            this.jobs = jobs;
            this.timeScale = timeScale;
            advance();
        }

        @Override
        public void advance() {
            if (next == jobs.length) {
                time = Double.POSITIVE_INFINITY;
                return;
            }
            int job = jobs[next++];
            time = timeScale * trace.time(job);
            setJob(trace.hasSizes() ? trace.size(job) : service.sample(random));
        }
    }
}
