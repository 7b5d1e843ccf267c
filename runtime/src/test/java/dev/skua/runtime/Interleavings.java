package dev.skua.runtime;

import dev.skua.runtime.core.Settings.Tuning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Small programs on a whole scheduler, for the {@link ModelChecker}, which decides where their threads switch. Each has
 * at least three threads. A lost wake-up shows as a hang, since the checker's clock stands still.
 *
 * <p>The checker tries the runs with the fewest switches first, and a thread that blocks costs one. So the first thread
 * should reach the race without blocking, and where the race is a worker's, that thread plays the worker.
 */
enum Interleavings {
    /** Two jobs from outside need both workers at once. */
    WAKE_FROM_OUTSIDE {
        @Override
        void play(Stage stage) throws Exception {
            stage.start(2, 0, StealPolicy.stealOne());
            Gate second = new Gate();
            stage.submit(second::await);
            stage.submit(second::open);
            second.await();
            stage.finish();
        }
    },

    /** A job forks while the other worker is on its way to sleep, and waits for the fork without saying so. */
    WAKE_FROM_INSIDE {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(2, 0, StealPolicy.stealOne());
            Gate ran = new Gate();
            pool.pool.idle.wake(pool.pool.registry.fixed(1));
            stage.submit(() -> {
                Task.of(ran::open).fork();
                ran.await();
            });
            ran.await();
            stage.finish();
        }
    },

    /** The same for the fork of an {@code invokeAll}, whose push has no fence or signal of its own. */
    WAKE_FROM_INVOKE_ALL {
        @Override
        void play(Stage stage) throws Exception {
            stage.start(2, 0, StealPolicy.stealOne());
            Gate ran = new Gate();
            stage.submit(() -> Task.invokeAll(Task.of(ran::await), Task.of(ran::open)));
            ran.await();
            stage.finish();
        }
    },

    /** The only worker blocks until a later job has run, which needs a spare. */
    BLOCK {
        @Override
        void play(Stage stage) throws Exception {
            stage.start(1, 1, StealPolicy.none());
            Gate second = new Gate();
            stage.submit(() -> Scheduler.blocking(second::await));
            stage.submit(second::open);
            second.await();
            stage.finish();
        }
    },

    /** A worker blocks in a join of a task that another thread is finishing. */
    JOIN {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.startLed(StealPolicy.stealOne());
            Task<Integer> task = Task.of(() -> 1);
            stage.thread(task::invoke).start();
            stage.lead(() -> {
                task.join();
                pool.shutdown();
            });
        }
    },

    /** A worker runs two tasks, while another thread would run or join the first. */
    CLAIM {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.startLed(StealPolicy.none());
            AtomicInteger runs = new AtomicInteger();
            stage.lead(() -> {
                Task<Integer> first = Task.of(runs::incrementAndGet);
                Task<Integer> second = Task.of(runs::incrementAndGet);
                pool.shutdown();
                stage.thread(first::invoke).start();
                Task.invokeAll(first, second);
            });
            check(runs.get() == 2, "each task must run once");
        }
    },

    /** A get in place races a thief, and a cancel of its job. */
    GET_AGAINST_CANCEL {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.startLed(StealPolicy.stealOne());
            AtomicInteger runs = new AtomicInteger();
            AtomicInteger strayInterrupts = new AtomicInteger();
            Callable<Integer> inner =
                    () -> runs.incrementAndGet() + strayInterrupts.addAndGet(Thread.interrupted() ? 1 : 0);
            List<Future<Integer>> outer = new ArrayList<>();
            RunnableFuture<Integer> job = pool.newTaskFor(() -> {
                Future<Integer> future = pool.submit(inner);
                stage.thread(() -> outer.get(0).cancel(true)).start();
                pool.shutdown();
                return future.get();
            });
            outer.add(job);
            stage.lead(job);
            check(runs.get() == 1 && strayInterrupts.get() == 0, "the inner job must run once, undisturbed");
        }
    },

    /** A cancel races the end of its job, after which the worker runs another. */
    CANCEL_AGAINST_END {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.startLed(StealPolicy.none());
            AtomicInteger strayInterrupts = new AtomicInteger();
            List<Future<Integer>> self = new ArrayList<>();
            Gate cancelled = new Gate();
            RunnableFuture<Integer> job = pool.newTaskFor(() -> {
                pool.execute(() -> {
                    cancelled.await();
                    strayInterrupts.addAndGet(Thread.interrupted() ? 1 : 0);
                });
                pool.shutdown();
                stage.thread(() -> {
                            self.get(0).cancel(true);
                            cancelled.open();
                        })
                        .start();
                return 0;
            });
            self.add(job);
            stage.lead(job);
            check(strayInterrupts.get() == 0, "the interrupt must not reach the next job");
        }
    },

    /** A job from another thread races a graceful shutdown. */
    SHUTDOWN {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.start(1, 0, StealPolicy.stealOne());
            AtomicInteger fates = new AtomicInteger();
            Thread closer = stage.thread(pool::shutdown);
            closer.start();
            offer(() -> stage.submit(fates::incrementAndGet), fates);
            stage.finish();
            check(fates.get() == 1, "the job must be run or rejected, once");
        }
    },

    /**
     * A stop races a worker that clears a cancelled job out of its deque, and that starts no job before the stop is
     * over.
     */
    STOP {
        @Override
        void play(Stage stage) throws Exception {
            Scheduler pool = stage.startLed(StealPolicy.none());
            AtomicInteger returned = new AtomicInteger();
            AtomicInteger ran = new AtomicInteger();
            Gate stopped = new Gate();
            stage.lead(() -> {
                pool.execute(ran::incrementAndGet);
                Future<?> cancelled = pool.submit(() -> {});
                stage.thread(() -> {
                            returned.set((int) pool.shutdownNow().stream()
                                    .filter(job -> !(job instanceof Future<?>))
                                    .count());
                            stopped.open();
                        })
                        .start();
                cancelled.cancel(false);
                stopped.await();
            });
            check(ran.get() == 0 && returned.get() == 1, "the job must be returned, once");
        }
    };

    abstract void play(Stage stage) throws Exception;

    /** One run's pool and threads. */
    static final class Stage {
        private final List<Thread> threads = new ArrayList<>();
        private Scheduler pool;
        private boolean leads;

        Scheduler start(int workers, int spares, StealPolicy policy) {
            IdentityHashes.overwrite(false);
            pool = Scheduler.builder()
                    .workers(workers)
                    .maxSpareThreads(spares)
                    .policy(policy)
                    .name("model")
                    .threadFactory(this::workerThread)
                    .keepAlive(Duration.ZERO)
                    .tuning(new Tuning(true, 0, 0))
                    .build();
            // The table of waiters is keyed by the hashes of tasks.
            IdentityHashes.overwrite(true);
            return pool;
        }

        /** Starts a pool of two whose first worker is to be played by the calling thread, in {@link #lead}. */
        Scheduler startLed(StealPolicy policy) {
            leads = true;
            return start(2, 0, policy);
        }

        /** Serves as the first worker, beginning with this job, which must shut the pool down. */
        void lead(Runnable job) throws InterruptedException {
            submit(job);
            pool.pool.registry.fixed(0).run();
            finish();
        }

        private Thread workerThread(Runnable worker) {
            return thread(leads && count() == 0 ? () -> {} : worker);
        }

        synchronized Thread thread(Runnable body) {
            Thread thread = new Thread(body, "model");
            threads.add(thread);
            return thread;
        }

        /** As {@code close}, whose timed wait would only spin under the checker. */
        void finish() throws InterruptedException {
            pool.shutdown();
            for (int i = 0; i < count(); i++) {
                threadAt(i).join();
            }
            check(pool.isTerminated(), "the pool must end with its threads");
        }

        private synchronized int count() {
            return threads.size();
        }

        private synchronized Thread threadAt(int index) {
            return threads.get(index);
        }

        /** To a fixed injector, since a run must not depend on the identity of its threads. */
        void submit(Runnable job) {
            pool.pool.admission.submitTo(pool.pool.registry.fixed(0), job);
        }
    }

    /**
     * A latch on a monitor. The checker takes a wait in the JDK's own for a spin, and then seldom switches back to it.
     */
    private static final class Gate {
        private boolean isOpen;

        synchronized int open() {
            isOpen = true;
            notifyAll();
            return 0;
        }

        synchronized int await() {
            boolean interrupted = false;
            while (!isOpen) {
                try {
                    wait();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            return 0;
        }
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
            play(new Stage());
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }
}
