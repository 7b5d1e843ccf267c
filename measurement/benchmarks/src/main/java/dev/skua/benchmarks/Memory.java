package dev.skua.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Memory per job. The result is the JMH counter {@code bytes}; the time that JMH reports means nothing. */
@BenchmarkMode(Mode.SingleShotTime)
@State(Scope.Benchmark)
@Fork(value = 1, jvmArgsPrepend = "-Xmx2g")
@SuppressWarnings("NullAway.Init") // JMH calls the setup.
public class Memory {
    private static final int WAITING = 10_000_000;

    /** {@link #perExecute} submits this many jobs and then waits for them, so that the queues stay short. */
    private static final int WINDOW = 1000;

    private static final int STEADY_JOBS = 1_000_000;

    @Param({Contenders.SKUA, Contenders.FORK_JOIN, Contenders.THREAD_POOL, Contenders.ENHANCED_QUEUE})
    public String pool = Contenders.SKUA;

    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Footprint {
        public double bytes;
    }

    private final LongAdder ran = new LongAdder();
    private final Runnable job = ran::increment;

    private Entrant entrant;
    private Executor executor;

    @Setup
    public void start() {
        entrant = Contenders.start(pool, 1, false);
        executor = entrant.executor();
    }

    @TearDown
    public void stop() {
        entrant.stop().run();
    }

    /** The bytes that all threads allocate per job. Half of the jobs come from outside the pool, half from inside. */
    @Benchmark
    @Warmup(iterations = 2)
    @Measurement(iterations = 1)
    public void perExecute(Footprint footprint) {
        Runnable parent = () -> executor.execute(job);
        ran.reset();
        long before = allocated();
        for (int sent = 1; sent <= STEADY_JOBS; sent++) {
            executor.execute(parent);
            while (sent % WINDOW == 0 && ran.sum() < sent) {
                Thread.yield();
            }
        }
        footprint.bytes = (allocated() - before) / (2.0 * Answer.check(STEADY_JOBS, ran.sum()));
    }

    @Benchmark
    @Warmup(iterations = 0)
    @Measurement(iterations = 1)
    public void perWaitingJob(Footprint footprint) {
        ran.reset();
        Semaphore gate = new Semaphore(0);
        executor.execute(gate::acquireUninterruptibly);
        while (!gate.hasQueuedThreads()) {
            Thread.yield();
        }
        long before = heapInUse();
        for (int i = 0; i < WAITING; i++) {
            executor.execute(job);
        }
        footprint.bytes = (heapInUse() - before) / (double) WAITING;
        gate.release();
        while (ran.sum() < WAITING) {
            LockSupport.parkNanos(1_000_000);
        }
        Answer.check(WAITING, ran.sum());
    }

    private static long allocated() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
                .sum();
    }

    private static long heapInUse() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
