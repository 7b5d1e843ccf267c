package dev.skua.runtime.programs;

import dev.skua.runtime.Parallel;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Stats;
import dev.skua.runtime.Task;
import dev.skua.runtime.programs.Generator.Program;
import dev.skua.runtime.programs.Node.Kind;
import dev.skua.runtime.programs.Node.Step;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Runs one random program through the public interface, and notes whatever is wrong. */
final class Execution {
    private static final class PlannedFailure extends RuntimeException {}

    /** What a node comes to have while the program runs. */
    private final class Live {
        private final Node node;
        private Task<Integer> task;
        final AtomicInteger runs = new AtomicInteger();
        final CompletableFuture<Void> latch = new CompletableFuture<>();
        final CompletableFuture<Void> finished = new CompletableFuture<>();

        /** Empty if the job was rejected. */
        final CompletableFuture<Optional<Future<Integer>>> future = new CompletableFuture<>();

        Live(Node node) {
            this.node = node;
        }

        /** Made by whichever thread first needs it. */
        synchronized Task<Integer> task() {
            task = task != null ? task : Task.of(() -> run(node));
            return task;
        }
    }

    private static final ThreadLocal<Boolean> IS_IN_JOB = ThreadLocal.withInitial(() -> false);

    private final Queue<String> faults;
    private final Program program;
    private final List<Scheduler> pools;
    private final List<String> poolNames;
    private final List<Live> lives;
    private final long[] returned;

    /** Of those. One whose time had not come was never counted as submitted. */
    private final long[] returnedTimers;

    /** Wraps a job as a pool that runs none in place may, and notes if it does. */
    static Runnable alone(Runnable job, Queue<String> faults) {
        return () -> {
            if (IS_IN_JOB.get()) {
                faults.add("a job ran on top of another");
            }
            IS_IN_JOB.set(true);
            try {
                job.run();
            } finally {
                IS_IN_JOB.set(false);
            }
        };
    }

    Execution(Program program, List<Scheduler> pools, List<String> poolNames, Queue<String> faults) {
        this.faults = faults;
        this.program = program;
        this.pools = pools;
        this.poolNames = poolNames;
        lives = program.nodes().stream().map(Live::new).toList();
        returned = new long[pools.size()];
        returnedTimers = new long[pools.size()];
    }

    private Live live(Node node) {
        return lives.get(node.id);
    }

    /** Plays the outside thread, and returns once the pools have ended. */
    void runToEnd() {
        run(program.nodes().get(0));
        program.nodes().stream()
                .filter(node -> !node.doubtful)
                .forEach(node -> live(node).finished.join());
        pools.forEach(Scheduler::close);
        for (int i = 0; i < pools.size(); i++) {
            Stats stats = pools.get(i).stats();
            long uncounted = stats.completed() + stats.failed() + returned[i] - stats.submitted();
            check(
                    uncounted >= 0 && uncounted <= returnedTimers[i] && stats.waiting() == 0,
                    "the counts do not add up: " + stats + " with " + returned[i] + " returned");
        }
    }

    private void check(boolean holds, String fault) {
        if (!holds) {
            faults.add(fault);
        }
    }

    private int run(Node node) {
        check(live(node).runs.incrementAndGet() == 1, "node " + node.id + " ran twice");
        if (node.kind != Kind.OUTSIDE) {
            String thread = Thread.currentThread().getName();
            check(thread.startsWith(poolNames.get(node.pool)), "node " + node.id + " ran on " + thread);
        }
        if (!node.doubtful && node.kind != Kind.FORK) {
            check(!Thread.currentThread().isInterrupted(), "node " + node.id + " started with an interrupt");
        }
        for (Step step : node.steps) {
            try {
                take(node, step);
            } catch (InterruptedException e) {
                // A fork shares the status of whoever joins it, so only a job is sure to be left alone.
                check(node.doubtful || node.kind == Kind.FORK, "node " + node.id + " was interrupted");
            } catch (TimeoutException e) {
                check(step.action() == Node.Action.GET_BRIEFLY, "node " + node.id + " timed out at " + step);
            } catch (ExecutionException e) {
                checkFailure(node, step, e.getCause());
            } catch (RuntimeException | Error e) {
                checkFailure(node, step, e);
            }
        }
        live(node).finished.complete(null);
        if (node.fails) {
            throw new PlannedFailure();
        }
        return node.id;
    }

    private void checkFailure(Node node, Step step, Throwable failure) {
        boolean planned =
                failure instanceof PlannedFailure && step.targets().stream().anyMatch(target -> target.fails);
        boolean cutShort = (failure instanceof CancellationException || failure instanceof RejectedExecutionException)
                && (program.stops() || node.doubtful || step.targets().stream().anyMatch(target -> target.doubtful));
        check(planned || cutShort, "node " + node.id + " met " + failure + " at " + step);
    }

    private void take(Node node, Step step) throws InterruptedException, ExecutionException, TimeoutException {
        switch (step.action()) {
            case START -> start(step.target());
            case JOIN -> {
                if (step.target().kind == Kind.FORK || futureOf(step.target()).isPresent()) {
                    expect(step.target(), live(step.target()).task().join());
                }
            }
            case GET, GET_BRIEFLY, GET_PATIENTLY -> get(step);
            case INVOKE_TASKS ->
                Task.invokeAll(step.targets().stream()
                        .map(target -> live(target).task())
                        .toList());
            case INVOKE_ALL -> {
                List<Future<Integer>> all = pools.get(step.target().pool).invokeAll(jobs(step));
                for (int i = 0; i < all.size(); i++) {
                    check(all.get(i).isDone(), "invokeAll returned early in node " + node.id);
                    expect(step.targets().get(i), all.get(i).get());
                }
            }
            case INVOKE_ANY -> {
                int winner = pools.get(step.target().pool).invokeAny(jobs(step));
                check(step.targets().contains(program.nodes().get(winner)), "a stranger won in node " + node.id);
            }
            case CANCEL -> futureOf(step.target()).ifPresent(future -> future.cancel(false));
            case CANCEL_AND_INTERRUPT -> futureOf(step.target()).ifPresent(future -> future.cancel(true));
            case OPEN_LATCH -> live(node).latch.complete(null);
            case AWAIT_LATCH -> Scheduler.blocking(live(step.target()).latch::join);
            case AWAIT_LATCH_UNANNOUNCED -> live(step.target()).latch.join();
            case SLEEP_UNANNOUNCED -> LockSupport.parkNanos(20_000);
            case NAP ->
                Scheduler.blocking(() -> {
                    LockSupport.parkNanos(20_000);
                    return null;
                });
            case YIELD -> Thread.yield();
            case LOOP -> {
                int count = pools.get(node.pool).reduce(0, 500, (from, to) -> to - from, Integer::sum);
                check(count == 500, "a loop of node " + node.id + " covered " + count);
                check(leaves(6) == 64, "a join of lambdas in node " + node.id + " lost a call");
            }
            case RESIZE -> resize(pools.get(node.pool), 1 + (node.id + node.steps.size()) % 8);
            case SHUTDOWN -> pools.forEach(Scheduler::shutdown);
            case SHUTDOWN_NOW -> stop();
        }
    }

    private static void resize(Scheduler pool, int workers) {
        try {
            pool.resize(workers);
        } catch (UnsupportedOperationException e) {
            // The pool's policy does not allow it.
        }
    }

    private static long leaves(int depth) {
        return depth == 0 ? 1 : Parallel.joinLong(() -> leaves(depth - 1), () -> leaves(depth - 1), Long::sum);
    }

    private void start(Node child) {
        Live live = live(child);
        Scheduler pool = pools.get(child.pool);
        Future<Integer> future = null;
        try {
            switch (child.kind) {
                case FORK -> live.task().fork();
                case TREE -> future = pool.submit(live.task());
                case FUTURE -> future = pool.submit(() -> run(child));
                case DELAYED -> future = pool.schedule(() -> run(child), child.id % 4 * 100L, TimeUnit.MICROSECONDS);
                case PERIODIC -> future = repeat(pool, child);
                default -> pool.execute(() -> run(child));
            }
        } finally {
            live.future.complete(Optional.ofNullable(future));
        }
    }

    /** Nobody waits for the future, so it is not handed out. */
    private Future<Integer> repeat(Scheduler pool, Node node) {
        AtomicInteger runs = new AtomicInteger();
        Runnable job = () -> {
            if (runs.incrementAndGet() >= 3) {
                run(node);
                throw new PlannedFailure();
            }
        };
        Future<?> unused = pool.scheduleAtFixedRate(job, 0, 50, TimeUnit.MICROSECONDS);
        return null;
    }

    private Optional<Future<Integer>> futureOf(Node node) {
        CompletableFuture<Optional<Future<Integer>>> handle = live(node).future;
        return handle.isDone() ? handle.join() : Scheduler.blocking(handle::join);
    }

    private void get(Step step) throws InterruptedException, ExecutionException, TimeoutException {
        Future<Integer> future = futureOf(step.target()).orElse(null);
        if (future != null) {
            expect(
                    step.target(),
                    switch (step.action()) {
                        case GET -> future.get();
                        case GET_BRIEFLY -> future.get(30, TimeUnit.MICROSECONDS);
                        default -> future.get(1, TimeUnit.DAYS);
                    });
        }
    }

    private void expect(Node target, int value) {
        check(value == target.id && !target.fails, "node " + target.id + " gave " + value);
    }

    private List<Callable<Integer>> jobs(Step step) {
        return step.targets().stream()
                .<Callable<Integer>>map(member -> () -> run(member))
                .toList();
    }

    private void stop() {
        for (int i = 0; i < pools.size(); i++) {
            for (Runnable job : pools.get(i).shutdownNow()) {
                returned[i]++;
                returnedTimers[i] += job instanceof ScheduledFuture<?> ? 1 : 0;
                if (job instanceof Future<?> future) {
                    future.cancel(false);
                }
            }
        }
    }
}
