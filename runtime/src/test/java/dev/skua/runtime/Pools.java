package dev.skua.runtime;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the scheduler's tests share. */
final class Pools {
    static final String STEALING = "dev.skua.runtime.Pools#stealing";
    static final String SHARING = "dev.skua.runtime.Pools#sharing";
    static final String ALL = "dev.skua.runtime.Pools#all";

    static final Topology TWO_NODES = Topology.of(new int[][] {{0}, {1}}, new int[][] {{10, 21}, {21, 10}});

    /** A keep-alive time that a test can wait out. */
    static final Duration BRIEF = Duration.ofMillis(20);

    static final boolean LINUX = System.getProperty("os.name").equals("Linux");

    private static final long PATIENCE_SECONDS = 60;

    private Pools() {}

    /** The policies under which no task waits while a worker is idle. */
    static List<StealPolicy> sharing() {
        return List.of(StealPolicy.stealOne(), StealPolicy.stealHalf(), StealPolicy.hierarchical(TWO_NODES));
    }

    static List<StealPolicy> stealing() {
        return Stream.concat(sharing().stream(), Stream.of(StealPolicy.threshold(4)))
                .toList();
    }

    static List<StealPolicy> all() {
        return Stream.concat(stealing().stream(), Stream.of(StealPolicy.none())).toList();
    }

    static Scheduler of(int workers, StealPolicy policy) {
        return Scheduler.builder().workers(workers).policy(policy).build();
    }

    static Scheduler of(int workers) {
        return of(workers, StealPolicy.stealHalf());
    }

    static void await(CountDownLatch latch) {
        try {
            assertThat(latch.await(PATIENCE_SECONDS, TimeUnit.SECONDS))
                    .as("latch opened")
                    .isTrue();
        } catch (InterruptedException e) {
            throw new CancellationException("interrupted");
        }
    }

    static void eventually(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline)
                    .as("nanoseconds past the deadline")
                    .isNegative();
            LockSupport.parkNanos(100_000);
        }
    }

    /** Keeps one worker busy until the returned latch is opened or it is interrupted. */
    static CountDownLatch occupy(Scheduler pool) {
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch release = new CountDownLatch(1);
        Future<?> unused = pool.submit(() -> {
            started.countDown();
            await(release);
        });
        await(started);
        return release;
    }

    /** Starts chains of jobs that resubmit themselves. The latch opens when all have seen {@code stop}. */
    static CountDownLatch keepBusy(Scheduler pool, int chains, AtomicBoolean stop) {
        CountDownLatch stopped = new CountDownLatch(chains);
        Runnable again = new Runnable() {
            @Override
            public void run() {
                if (stop.get()) {
                    stopped.countDown();
                } else {
                    pool.execute(this);
                }
            }
        };
        IntStream.range(0, chains).forEach(i -> pool.execute(again));
        return stopped;
    }

    /** Whether the thread sleeps in a join or a {@code get}, which it does with a timeout. */
    static boolean isWaiting(Thread thread) {
        return thread.getState() == Thread.State.TIMED_WAITING;
    }

    /** Whether the thread is in a park with no timeout, which uses no CPU. */
    static boolean isParked(Thread thread) {
        return thread.getState() == Thread.State.WAITING;
    }

    /** Makes a call whose outcome is one side of a race. */
    static void ignoringFailure(ThrowingCallable call) {
        Throwable unused = catchThrowable(call);
    }

    static void spin(long nanos) {
        for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
            Thread.onSpinWait();
        }
    }

    static ThreadFactory recording(List<Thread> threads) {
        return job -> {
            Thread thread = new Thread(job);
            thread.setDaemon(true);
            threads.add(thread);
            return thread;
        };
    }

    /** Submits jobs that each wait for the latch, and returns a latch that opens when they have all ended. */
    @SuppressWarnings("FutureReturnValueIgnored")
    static CountDownLatch waiters(Scheduler pool, int jobs, CountDownLatch awaited) {
        CountDownLatch done = new CountDownLatch(jobs);
        Callable<Boolean> job = () -> {
            Scheduler.blocking(() -> awaited.await(1, DAYS));
            done.countDown();
            return true;
        };
        IntStream.range(0, jobs).forEach(i -> pool.submit(job));
        return done;
    }
}
