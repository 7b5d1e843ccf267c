package dev.skua.benchmarks;

import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** From a submission until the submitter sees that its job has started. */
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class Latency extends AllPools {
    /** Longer than any contender searches before it parks. */
    private static final long PAUSE_NANOS = 300_000;

    private static final long OWN_JOB_NANOS = 5_000;

    /** A job that waits this long is starving. The pool's own work then steps aside, so the sample is a lower bound. */
    private static final long PATIENCE_NANOS = 10_000_000;

    /** About a microsecond of spinning between yields, which a worker needs if it shares the submitter's core. */
    private static final int SPINS = 64;

    private final AtomicLong started = new AtomicLong();

    @SuppressWarnings("UnnecessaryLambda") // Made once, outside what is timed.
    private final Runnable job = () -> started.setRelease(started.getPlain() + 1);

    private long submitted;

    /** Lets the workers fall asleep. */
    @State(Scope.Thread)
    public static class Pause {
        @Setup(Level.Invocation)
        public void pause() {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    /** One job per worker that computes a little and resubmits itself. */
    @State(Scope.Benchmark)
    public static class OwnWork {
        final AtomicInteger chains = new AtomicInteger();
        volatile boolean wanted;

        @Setup(Level.Invocation)
        public void keepUp(Latency latency) {
            wanted = true;
            if (chains.get() < latency.workers) {
                while (chains.get() < latency.workers) {
                    chains.incrementAndGet();
                    latency.executor.execute(() -> link(latency.executor));
                }
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }

        private void link(Executor executor) {
            long start = System.nanoTime();
            while (System.nanoTime() - start < OWN_JOB_NANOS) {
                Thread.onSpinWait();
            }
            if (wanted) {
                executor.execute(() -> link(executor));
            } else {
                chains.decrementAndGet();
            }
        }

        @TearDown(Level.Iteration)
        public void stop() {
            wanted = false;
            while (chains.get() > 0) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }

    private long submitAndWait() {
        submitted++;
        executor.execute(job);
        for (int looks = 1; started.getAcquire() < submitted; looks++) {
            if (looks % SPINS != 0) {
                Thread.onSpinWait();
            } else {
                Thread.yield();
            }
        }
        return Answer.check(submitted, started.getAcquire());
    }

    @Benchmark
    public long hot() {
        return submitAndWait();
    }

    @Benchmark
    public long parked(Pause pause) {
        return submitAndWait();
    }

    /** The workers may hold every core, so here the submitter parks, and the time includes its being woken. */
    @Benchmark
    public long busy(OwnWork own) {
        Thread submitter = Thread.currentThread();
        long start = System.nanoTime();
        submitted++;
        executor.execute(() -> {
            job.run();
            LockSupport.unpark(submitter);
        });
        while (started.getAcquire() < submitted) {
            LockSupport.parkNanos(PATIENCE_NANOS);
            if (System.nanoTime() - start >= PATIENCE_NANOS) {
                own.wanted = false;
            }
        }
        return Answer.check(submitted, started.getAcquire());
    }
}
