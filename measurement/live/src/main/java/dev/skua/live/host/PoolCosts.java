package dev.skua.live.host;

import dev.skua.runtime.Scheduler;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Measures what handing a job to a scheduler's worker takes on this host, in microseconds. */
final class PoolCosts {
    private static final int WAKES = 3000;

    /** A wake-up that takes longer is a stall of the host, and counts as only this long. */
    private static final double MOST_WAKE_MICROS = 1000;

    /** The pause before each submission. It is longer than an idle worker spins before it parks. */
    private static final long IDLE_NANOS = 200_000;

    private static final int ROUNDS = 15;
    private static final int JOBS = 5000;

    /** The run time of a job. With shorter jobs, workers would contend for the queue far more than in any service. */
    private static final long JOB_NANOS = 2000;

    private PoolCosts() {}

    /** The mean time from the submission to an idle pool until the job starts. The first third warms the code up. */
    static double wakeMicros() {
        double[] waits = new double[WAKES];
        try (Scheduler pool = Scheduler.builder().workers(1).build()) {
            for (int job = 0; job < WAKES; job++) {
                int own = job;
                LockSupport.parkNanos(IDLE_NANOS);
                long submitted = System.nanoTime();
                pool.execute(() -> waits[own] = (System.nanoTime() - submitted) / 1e3);
            }
        }
        return Arrays.stream(waits, WAKES / 3, WAKES)
                .map(wait -> Math.min(wait, MOST_WAKE_MICROS))
                .average()
                .orElseThrow();
    }

    /**
     * The gap between the end of a worker's job and the start of its next, while two workers empty one queue. The
     * result is the median over several rounds.
     */
    static double stealMicros() throws InterruptedException {
        int workers = Math.min(2, Runtime.getRuntime().availableProcessors());
        double[] costs = new double[ROUNDS];
        try (Scheduler pool = Scheduler.builder().workers(workers).build()) {
            for (int round = 0; round < ROUNDS; round++) {
                costs[round] = gapMicros(pool);
            }
        }
        return StatUtils.percentile(costs, 50);
    }

    private static double gapMicros(Scheduler pool) throws InterruptedException {
        Semaphore gate = new Semaphore(0);
        CountDownLatch done = new CountDownLatch(JOBS);
        ThreadLocal<long[]> lastEnd = ThreadLocal.withInitial(() -> new long[1]);
        double[] gaps = new double[JOBS];
        IntStream.range(0, pool.workers()).forEach(worker -> pool.execute(gate::acquireUninterruptibly));
        IntStream.range(0, JOBS)
                .forEach(job -> pool.execute(() -> {
                    long start = System.nanoTime();
                    long[] last = lastEnd.get();
                    gaps[job] = (start - last[0]) / 1e3;
                    done.countDown();
                    do {
                        last[0] = System.nanoTime();
                    } while (last[0] - start < JOB_NANOS);
                }));
        gate.release(pool.workers());
        done.await();
        return StatUtils.percentile(gaps, 50);
    }
}
