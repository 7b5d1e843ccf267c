package dev.skua.runtime;

import dev.skua.runtime.core.Settings.Tuning;
import dev.skua.runtime.core.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Small programs on a whole scheduler, for the {@link ModelChecker}, which decides where their threads switch. Each has at
 * least three threads. A lost wake-up shows as a hang, since the checker's clock stands still.
 */
enum Interleavings {
    /** Two jobs from outside need both workers at once. */
    WAKE_FROM_OUTSIDE {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(2, 0, StealPolicy.stealOne());
            CountDownLatch second = new CountDownLatch(1);
            stage.submit(() -> await(second));
            stage.submit(second::countDown);
            second.await();
            pool.close();
        }
    },

    /** A job forks while the other worker is on its way to sleep, and waits for the fork without saying so. */
    WAKE_FROM_INSIDE {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(2, 0, StealPolicy.stealOne());
            CountDownLatch ran = new CountDownLatch(1);
            pool.pool.idle.wake(pool.pool.roster.fixed(1).parker);
            stage.submit(() -> {
                Task.of(() -> open(ran)).fork();
                await(ran);
            });
            ran.await();
            pool.close();
        }
    },

    /** The only worker blocks until a later job has run, which needs a spare. */
    BLOCK {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(1, 1, StealPolicy.none());
            CountDownLatch second = new CountDownLatch(1);
            stage.submit(() -> Scheduler.blocking(() -> await(second)));
            stage.submit(second::countDown);
            second.await();
            pool.close();
        }
    },

    /** A worker parks in a join of a task that the other worker is finishing. */
    JOIN {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(2, 0, StealPolicy.stealOne());
            CountDownLatch stolen = new CountDownLatch(1);
            CountDownLatch joined = new CountDownLatch(1);
            stage.submit(() -> {
                CountDownLatch joining = new CountDownLatch(1);
                Task<Integer> fork =
                        Task.of(() -> open(stolen) + await(joining)).fork();
                await(stolen);
                joining.countDown();
                fork.join();
                joined.countDown();
            });
            joined.await();
            pool.close();
        }
    },

    /** A get in place races a thief, and a cancel of its job. */
    GET_AGAINST_CANCEL {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(2, 1, StealPolicy.stealOne());
            AtomicInteger runs = new AtomicInteger();
            AtomicInteger strayInterrupts = new AtomicInteger();
            Callable<Integer> inner =
                    () -> runs.incrementAndGet() + strayInterrupts.addAndGet(Thread.interrupted() ? 1 : 0);
            CountDownLatch started = new CountDownLatch(1);
            Future<Integer> outer = stage.call(() -> {
                Future<Integer> future = pool.submit(inner);
                started.countDown();
                return future.get();
            });
            started.await();
            outer.cancel(true);
            pool.close();
            check(runs.get() == 1 && strayInterrupts.get() == 0, "the inner job must run once, undisturbed");
        }
    },

    /** A job from another thread races a graceful shutdown. */
    SHUTDOWN {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(1, 0, StealPolicy.stealOne());
            AtomicInteger fates = new AtomicInteger();
            Thread closer = stage.thread(pool::close);
            closer.start();
            offer(() -> stage.submit(fates::incrementAndGet), fates);
            closer.join();
            check(fates.get() == 1, "the job must be run or rejected, once");
        }
    },

    /** A stop races a worker that submits jobs and tidies its deque, and that starts none of them before the stop is over. */
    STOP {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(2, 0, StealPolicy.none());
            AtomicInteger rejected = new AtomicInteger();
            AtomicInteger ran = new AtomicInteger();
            CountDownLatch started = new CountDownLatch(1);
            Semaphore stopped = new Semaphore(0);
            stage.submit(() -> {
                started.countDown();
                offer(() -> pool.execute(ran::incrementAndGet), rejected);
                Worker.current().noteSpentJob();
                stopped.acquireUninterruptibly();
            });
            started.await();
            int returned = pool.shutdownNow().size();
            stopped.release();
            pool.close();
            check(ran.get() == 0 && rejected.get() + returned == 1, "the job must be rejected or returned, once");
        }
    };

    abstract void play(Stage stage) throws Exception;

    /** One run's pool and threads. */
    static final class Stage {
        private final List<Thread> threads = new ArrayList<>();
        private Scheduler pool;

        Scheduler start(int workers, int spares, StealPolicy policy) {
            pool = Scheduler.builder()
                    .workers(workers)
                    .maxSpareThreads(spares)
                    .policy(policy)
                    .name("model")
                    .threadFactory(this::thread)
                    .keepAlive(Duration.ZERO)
                    .tuning(new Tuning(true, 0, 0))
                    .build();
            return pool;
        }

        synchronized Thread thread(Runnable body) {
            Thread thread = new Thread(body, "model");
            threads.add(thread);
            return thread;
        }

        /** To a fixed inbox, since a run must not depend on the identity of its threads. */
        void submit(Runnable job) {
            pool.pool.submitTo(pool.pool.roster.fixed(0), job);
        }

        <T> Future<T> call(Callable<T> job) {
            var future = pool.newTaskFor(job);
            submit(future);
            return future;
        }
    }

    private static int await(CountDownLatch latch) {
        try {
            latch.await();
            return 0;
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static int open(CountDownLatch latch) {
        latch.countDown();
        return 0;
    }

    private static void offer(Runnable submission, AtomicInteger fates) {
        try {
            submission.run();
        } catch (RejectedExecutionException e) {
            fates.incrementAndGet();
        }
    }

    private static void check(boolean holds, String rule) {
        if (!holds) {
            throw new AssertionError(rule);
        }
    }

    void playOnce() {
        try {
            Stage stage = new Stage();
            play(stage);
            for (int i = 0; i < stage.threads.size(); i++) {
                stage.threads.get(i).join();
            }
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }
}
