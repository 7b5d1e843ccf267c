package dev.skua.runtime.programs;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.programs.Service.Burst;
import dev.skua.runtime.programs.Service.Shape;
import dev.skua.runtime.programs.Service.Wait;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Runs a {@link Service} on any executor. */
@SuppressWarnings("FutureReturnValueIgnored")
final class ServiceRun {
    private static final long TIMER_MICROS = 2000;

    private interface Body {
        void run() throws Exception;
    }

    /** Something that happens once, and can be waited for in each of the ways. */
    private final class Event {
        private final CountDownLatch latch = new CountDownLatch(1);
        private final CompletableFuture<Void> future = new CompletableFuture<>();
        private final AtomicInteger partsLeft;
        /** The future of the job whose end this is, if there is one. */
        private volatile Future<?> job = future;

        Event(int parts) {
            partsLeft = new AtomicInteger(parts);
            events.add(this);
        }

        void countDown() {
            int left = partsLeft.decrementAndGet();
            if (left == 0) {
                release();
            } else if (left < 0) {
                faults.add("a job ran twice");
            }
        }

        void release() {
            latch.countDown();
            future.complete(null);
        }

        void await(Wait how) throws Exception {
            Body wait =
                    switch (how) {
                        case LATCH -> latch::await;
                        case JOIN -> future::join;
                        case TIMED_JOIN -> () -> future.get(1, TimeUnit.DAYS);
                        case GET -> job::get;
                        case TIMED_GET -> () -> job.get(1, TimeUnit.DAYS);
                    };
            if (service.announces() && latch.getCount() > 0) {
                announce(wait);
            } else {
                wait.run();
            }
        }
    }

    final Queue<String> faults = new ConcurrentLinkedQueue<>();

    private final Service service;
    private final ExecutorService pool;
    private final Queue<Event> events = new ConcurrentLinkedQueue<>();
    private final List<Event> ends;
    private final AtomicLong steps = new AtomicLong();
    private volatile boolean isAbandoned;

    ServiceRun(Service service, ExecutorService pool) {
        this.service = service;
        this.pool = pool;
        ends = service.bursts().stream().map(burst -> new Event(burst.width())).toList();
    }

    /** Says whether the program ends with no pause as long as {@code patience}. */
    boolean finishes(Duration patience) throws InterruptedException {
        Thread driver = start(this::drive);
        long seen = -1;
        while (driver.isAlive() && seen != steps.get()) {
            seen = steps.get();
            driver.join(patience.toMillis());
        }
        return !driver.isAlive();
    }

    /** Ends every wait, and the pool. */
    void abandon() throws InterruptedException {
        isAbandoned = true;
        pool.shutdownNow();
        do {
            events.forEach(Event::release);
        } while (!pool.awaitTermination(100, TimeUnit.MILLISECONDS));
    }

    private Thread start(Body body) {
        Thread thread = new Thread(guarded(body));
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private void drive() throws Exception {
        for (List<Burst> phase : service.phases()) {
            Event submitted = new Event(phase.size());
            for (Burst burst : phase) {
                Body submission = () -> {
                    submit(burst);
                    submitted.countDown();
                };
                start(burst.fromJob() ? () -> pool.execute(guarded(submission)) : submission);
            }
            submitted.latch.await();
            if (phase.stream().anyMatch(ServiceRun::isOfTimers)) {
                TimeUnit.MICROSECONDS.sleep(2 * TIMER_MICROS);
            }
        }
        for (Event end : ends) {
            end.latch.await();
        }
    }

    private static boolean isOfTimers(Burst burst) {
        return burst.shape() == Shape.TIMERS || burst.shape() == Shape.WAITING_TIMERS;
    }

    private void submit(Burst burst) {
        Event end = ends.get(burst.id());
        if (burst.shape() == Shape.RELAY) {
            relay(burst, burst.width());
            return;
        }
        Event allStarted = new Event(burst.width());
        Event previous = null;
        for (int i = 0; i < burst.width(); i++) {
            if (burst.shape() == Shape.STAGES) {
                stages(burst.depth()).thenRun(end::countDown);
                continue;
            }
            Body body = bodyOf(burst, previous, allStarted);
            previous = startJob(isOfTimers(burst) ? i % 3 * TIMER_MICROS / 2 : -1, () -> {
                body.run();
                end.countDown();
            });
        }
    }

    private void relay(Burst burst, int links) {
        if (links > 0) {
            startJob(-1, () -> {
                relay(burst, links - 1);
                ends.get(burst.awaited().id()).await(burst.waits());
                ends.get(burst.id()).countDown();
            });
        }
    }

    private void request(int length, Wait how) throws Exception {
        Body sleep = () -> Thread.sleep(1);
        if (service.announces()) {
            announce(sleep);
        } else {
            sleep.run();
        }
        Event answered = new Event(1);
        stages(length).thenRun(answered::countDown);
        answered.await(how);
    }

    private Body bodyOf(Burst burst, Event previous, Event allStarted) {
        Wait how = burst.waits();
        return switch (burst.shape()) {
            case WAITERS, WAITING_TIMERS -> () -> ends.get(burst.awaited().id()).await(how);
            case CHAIN -> previous == null ? ServiceRun::compute : () -> previous.await(how);
            case BARRIER ->
                () -> {
                    allStarted.countDown();
                    allStarted.await(how);
                };
            case TREES -> () -> tree(burst.depth(), how);
            case REQUESTS -> () -> request(burst.depth(), how);
            case RETRIES -> () -> startJob(TIMER_MICROS, () -> {}).await(how);
            default -> ServiceRun::compute;
        };
    }

    private static void compute() {
        for (long start = System.nanoTime(); System.nanoTime() - start < 50_000; ) {
            Thread.onSpinWait();
        }
    }

    private void tree(int depth, Wait how) throws Exception {
        if (depth > 0) {
            Event left = startJob(-1, () -> tree(depth - 1, how));
            Event right = startJob(-1, () -> tree(depth - 1, how));
            left.await(how);
            right.await(how);
        }
    }

    private CompletableFuture<Long> stages(int length) {
        return length == 0
                ? CompletableFuture.supplyAsync(steps::incrementAndGet, pool)
                : stages(length - 1).thenApplyAsync(last -> steps.incrementAndGet(), pool);
    }

    /** Starts a job after the delay, or at once if that is negative, and returns its end. */
    private Event startJob(long delayMicros, Body body) {
        Event end = new Event(1);
        Runnable job = guarded(() -> {
            body.run();
            end.countDown();
        });
        if (delayMicros < 0) {
            end.job = pool.submit(job);
        } else if (pool instanceof ScheduledExecutorService timers) {
            end.job = timers.schedule(job, delayMicros, TimeUnit.MICROSECONDS);
        } else {
            CompletableFuture.delayedExecutor(delayMicros, TimeUnit.MICROSECONDS, pool)
                    .execute(job);
        }
        return end;
    }

    private Runnable guarded(Body body) {
        return () -> {
            steps.incrementAndGet();
            try {
                if (!isAbandoned) {
                    body.run();
                }
            } catch (Exception | StackOverflowError e) {
                if (!isAbandoned) {
                    faults.add(e.toString());
                }
            }
            steps.incrementAndGet();
        };
    }

    private void announce(Body wait) throws Exception {
        Callable<Boolean> call = () -> {
            wait.run();
            return true;
        };
        if (!(pool instanceof ForkJoinPool)) {
            Scheduler.blocking(call::call);
            return;
        }
        ForkJoinPool.managedBlock(new ForkJoinPool.ManagedBlocker() {
            @Override
            public boolean block() throws InterruptedException {
                try {
                    return call.call();
                } catch (InterruptedException | RuntimeException e) {
                    throw e;
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                }
            }

            @Override
            public boolean isReleasable() {
                return false;
            }
        });
    }
}
