package dev.skua.benchmarks;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** The time from submitting a job until the submitter sees that it has started, measured one job at a time. */
public class Latency extends Contest {
    private static final int MOST_JOBS = 1000;

    /**
     * A round submits no more jobs after this long. The background jobs of {@link #busy} stop after twice this long, so
     * the measured wait of a job that they starve is only a lower bound.
     */
    private static final long ROUND_NANOS = 10_000_000;

    private static final long OWN_JOB_NANOS = 5_000;

    /** The submitter yields after this many spins, about a microsecond, so that a worker on its core can run. */
    private static final int SPINS = 64;

    @Param("2")
    public int workers;

    private static Map<String, Double> sample(IntConsumer submitAndWait) {
        long[] waits = new long[MOST_JOBS];
        long first = System.nanoTime();
        int count = 0;
        for (long start = first; count < MOST_JOBS && start - first < ROUND_NANOS; count++) {
            submitAndWait.accept(count);
            long end = System.nanoTime();
            waits[count] = end - start;
            start = end;
        }
        return Waits.medianAndP99(Arrays.copyOf(waits, count));
    }

    /** Submits the next job as soon as the previous one has started. */
    @Benchmark
    public void hot() throws Exception {
        turn(Contenders.EXECUTORS, entrant -> {
            AtomicInteger started = new AtomicInteger();
            Runnable job = () -> started.setRelease(started.getPlain() + 1);
            return sample(before -> {
                entrant.executor().execute(job);
                for (int looks = 1; started.getAcquire() == before; looks++) {
                    if (looks % SPINS != 0) {
                        Thread.onSpinWait();
                    } else {
                        Thread.yield();
                    }
                }
            });
        });
    }

    /**
     * Submits to a pool in which every worker has a background job that resubmits itself. Those jobs may occupy every
     * core, so the submitter parks instead of spinning, and the measured job wakes it.
     */
    @Benchmark
    public void busy() throws Exception {
        turn(Contenders.EXECUTORS, entrant -> {
            OwnWork own = new OwnWork(entrant.executor(), workers);
            Thread submitter = Thread.currentThread();
            AtomicInteger started = new AtomicInteger();
            Runnable job = () -> {
                started.incrementAndGet();
                LockSupport.unpark(submitter);
            };
            Map<String, Double> figures = sample(before -> {
                entrant.executor().execute(job);
                while (started.get() == before) {
                    LockSupport.park();
                }
            });
            own.stop();
            return figures;
        });
    }

    /** The background jobs: each spins briefly and resubmits itself, until the round is over. */
    private static final class OwnWork implements Runnable {
        private final Executor executor;
        private final CountDownLatch ended;
        private final AtomicBoolean wanted = new AtomicBoolean(true);
        private final long startNanos = System.nanoTime();

        OwnWork(Executor executor, int chains) throws InterruptedException {
            this.executor = executor;
            ended = new CountDownLatch(chains);
            for (int i = 0; i < chains; i++) {
                executor.execute(this);
            }
            Thread.sleep(1);
        }

        @Override
        public void run() {
            long start = System.nanoTime();
            while (System.nanoTime() - start < OWN_JOB_NANOS) {
                Thread.onSpinWait();
            }
            if (wanted.get() && start - startNanos < 2 * ROUND_NANOS) {
                executor.execute(this);
            } else {
                ended.countDown();
            }
        }

        void stop() throws InterruptedException {
            wanted.set(false);
            ended.await();
        }
    }
}
