package dev.skua.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** A pool that is mostly idle: the CPU time of its threads for each empty job, and the median time until one starts. */
public class LightLoad extends Contest {
    private static final int JOBS = 100;

    /** The pause between submissions. Timer slack and the wake-up add to it, so jobs arrive about 170 us apart. */
    private static final long PAUSE_NANOS = 100_000;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @Param({"2", "64", "512"})
    public int workers;

    @Benchmark
    public void sparseJobs() throws Exception {
        turn(Contenders.EXECUTORS, entrant -> {
            long[] waits = new long[JOBS];
            CountDownLatch left = new CountDownLatch(JOBS);
            long cpuBefore = cpuNanosOfOthers();
            for (int i = 0; i < JOBS; i++) {
                int job = i;
                long submitted = System.nanoTime();
                entrant.executor().execute(() -> {
                    waits[job] = System.nanoTime() - submitted;
                    left.countDown();
                });
                LockSupport.parkNanos(PAUSE_NANOS);
            }
            left.await();
            return Map.of("cpu", (cpuNanosOfOthers() - cpuBefore) / 1e3 / JOBS, "p50", Waits.micros(waits, 0.5));
        });
    }

    @Override
    boolean keepsCoresBusy() {
        return false;
    }

    @SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
    private static long cpuNanosOfOthers() {
        long self = Thread.currentThread().getId();
        long[] others = Arrays.stream(THREADS.getAllThreadIds())
                .filter(id -> id != self)
                .toArray();
        return Arrays.stream(THREADS.getThreadCpuTime(others))
                .filter(nanos -> nanos > 0)
                .sum();
    }
}
