package dev.skua.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The tail of the wait under Poisson arrivals at load 0.9. Each job sleeps for an exponential time, and its wait counts
 * from its planned arrival. The peer is ThreadPoolExecutor, whose one shared queue starts jobs in order of arrival,
 * which gives the shortest tail. All pools of a turn get the same jobs.
 */
@Warmup(iterations = 1, time = 1)
public class Poisson extends Contest {
    private static final List<String> POOLS = List.of(Contenders.SKUA, Contenders.CONTROL, Contenders.THREAD_POOL);
    private static final int JOBS = 4000;
    private static final double LOAD = 0.9;
    private static final double MEAN_SERVICE_NANOS = 1_000_000;

    /** The time that Linux adds to a sleep. It is subtracted from each job's sleep, or it would raise the load. */
    private static final long TIMER_SLACK_NANOS = 50_000;

    @Param("16")
    public int workers;

    private long seed;

    @Benchmark
    @Measurement(iterations = 8, time = 1, timeUnit = TimeUnit.MILLISECONDS)
    public void sleepers() throws Exception {
        seed++;
        turn(POOLS, entrant -> {
            SplittableRandom random = new SplittableRandom(seed);
            long[] waits = new long[JOBS];
            CountDownLatch left = new CountDownLatch(JOBS);
            long planned = System.nanoTime();
            for (int i = 0; i < JOBS; i++) {
                planned += (long) (random.nextExponential() * MEAN_SERVICE_NANOS / (LOAD * workers));
                long service = (long) (random.nextExponential() * MEAN_SERVICE_NANOS);
                for (long now = System.nanoTime(); now < planned; now = System.nanoTime()) {
                    LockSupport.parkNanos(planned - now);
                }
                int job = i;
                long arrival = planned;
                entrant.executor().execute(() -> {
                    waits[job] = System.nanoTime() - arrival;
                    LockSupport.parkNanos(service - TIMER_SLACK_NANOS);
                    left.countDown();
                });
            }
            left.await();
            return Map.of("p99.9", Waits.micros(waits, 0.999));
        });
    }

    @Override
    boolean keepsCoresBusy() {
        return false;
    }
}
