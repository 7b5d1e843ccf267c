package dev.skua.runtime;

import dev.skua.runtime.core.Admission;
import dev.skua.runtime.core.Batches;
import dev.skua.runtime.core.Decorator;
import dev.skua.runtime.core.JobFuture;
import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.RangeTask;
import dev.skua.runtime.core.Resizing;
import dev.skua.runtime.core.RootJob;
import dev.skua.runtime.core.Routine;
import dev.skua.runtime.core.Settings;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerCounts;
import dev.skua.runtime.elastic.BlockingWatcher;
import dev.skua.runtime.elastic.CapGuard;
import dev.skua.runtime.metrics.Census;
import dev.skua.runtime.numa.Pinning;
import dev.skua.runtime.timer.Timers;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A work-stealing {@code ScheduledExecutorService}, which also runs fork/join {@link Task}s. It is a fixed pool unless
 * it is made {@link Builder#elastic elastic}.
 *
 * <pre>{@code
 * try (Scheduler pool = Scheduler.builder().workers(8).elastic(true).build()) {
 *     pool.submit(() -> handle(request));
 *     long n = pool.invoke(new Fib(35));
 * }
 * }</pre>
 *
 * <p>Each worker serves its jobs first come, first served, and its forks last in, first out.
 */
public final class Scheduler extends AbstractExecutorService implements ScheduledExecutorService, AutoCloseable {
    final Pool pool;
    private final Admission admission;
    private final Timers timers;

    Scheduler(Settings settings) {
        pool = new Pool(settings, Timers::new, BlockingWatcher::new, CapGuard::new);
        admission = pool.admission;
        timers = (Timers) pool.timers;
        pool.start();
    }

    /** Starts from one worker per available processor and {@link StealPolicy#stealHalf()}. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Runs the job at some time. What it throws goes to the handler for uncaught exceptions, and the worker lives on.
     *
     * @throws RejectedExecutionException if the scheduler is shut down, or full and {@link WhenFull} says so
     */
    @Override
    public void execute(Runnable job) {
        Objects.requireNonNull(job, "job");
        if (!admission.tryPushOwn(job)) {
            admission.submit(job);
        }
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Callable<T> job) {
        JobFuture<T> future = new JobFuture<>(job);
        admission.submitNew(future);
        return future;
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Runnable job, T result) {
        return submit(Executors.callable(job, result));
    }

    @Override
    public Future<?> submit(Runnable job) {
        return submit(Executors.callable(job));
    }

    /**
     * Starts a tree of tasks as one job. Cancelling the future fails the tasks of the tree that have not started, and
     * so their joiners.
     *
     * @throws RejectedExecutionException if the scheduler is shut down, or full and {@link WhenFull} says so
     */
    public <T extends @Nullable Object> Future<T> submit(Task<T> task) {
        return RootJob.submit(pool, Objects.requireNonNull(task, "task"));
    }

    /**
     * Runs a tree of tasks and returns its result, or throws what the task threw. On one of this scheduler's workers it
     * runs the task in place. It ignores interrupts. An exception that the task threw on another thread is rethrown as
     * the same object, with the caller's frames added to its stack trace.
     *
     * @throws RejectedExecutionException if the scheduler is shut down, or full and {@link WhenFull} says so
     * @throws java.util.concurrent.CancellationException if {@link #shutdownNow} came before the task, or a fork that
     *     it joins, had started
     */
    public <T extends @Nullable Object> T invoke(Task<T> task) {
        return RootJob.invoke(pool, Objects.requireNonNull(task, "task"));
    }

    /** If the caller is one of this scheduler's workers, it runs in place the jobs that no other worker has started. */
    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(Collection<? extends Callable<T>> jobs)
            throws InterruptedException {
        return Batches.all(pool, jobs);
    }

    /** A worker that calls it counts as blocked, as in {@link #blocking}. */
    @Override
    public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> jobs)
            throws InterruptedException, ExecutionException {
        return Batches.any(pool, jobs);
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> jobs, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return Batches.any(pool, jobs, unit.toNanos(timeout));
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable job, long delay, TimeUnit unit) {
        return schedule(Executors.callable(job), delay, unit);
    }

    /**
     * The job is accepted whatever the bound on waiting jobs, and by default runs even if {@link #shutdown} comes before its time.
     */
    @Override
    public <T extends @Nullable Object> ScheduledFuture<T> schedule(Callable<T> job, long delay, TimeUnit unit) {
        return timers.schedule(Objects.requireNonNull(job, "job"), unit.toNanos(delay), 0, false);
    }

    /** The runs never overlap. They end when one throws, or the future is cancelled, or the scheduler is shut down. */
    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(Runnable job, long delay, long period, TimeUnit unit) {
        return repeat(job, delay, period, unit, true);
    }

    /** The runs end when one throws, or the future is cancelled, or the scheduler is shut down. */
    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(Runnable job, long delay, long pause, TimeUnit unit) {
        return repeat(job, delay, pause, unit, false);
    }

    private ScheduledFuture<?> repeat(Runnable job, long delay, long period, TimeUnit unit, boolean fixedRate) {
        Callable<?> call = Executors.callable(job);
        if (period <= 0) {
            throw new IllegalArgumentException("the time between runs must be positive, not " + period);
        }
        return timers.schedule(call, unit.toNanos(delay), unit.toNanos(period), fixedRate);
    }

    /**
     * Calls {@code body} for each index from {@code from} up to {@code to}, as {@link #reduce} does.
     */
    public void forEach(int from, int to, IntConsumer body) {
        reduce(
                from,
                to,
                (start, end) -> {
                    for (int i = start; i < end; i++) {
                        body.accept(i);
                    }
                    return true;
                },
                (left, right) -> true);
    }

    /**
     * Reduces the range from {@code from} up to {@code to} in parallel. The range is split only when a worker has
     * nothing to do, so there is no cutoff to choose. If a call throws, the rest is skipped, and the failure is thrown
     * once no call is running any more.
     *
     * @param part the value of a piece of the range; it is given an empty piece only if the whole range is empty
     * @param combine joins the values of neighbouring pieces, the lower first; it must be associative
     * @throws IllegalArgumentException if {@code from} is greater than {@code to}
     */
    public <T extends @Nullable Object> T reduce(int from, int to, RangeFunction<T> part, BinaryOperator<T> combine) {
        if (from > to) {
            throw new IllegalArgumentException("the range runs backwards, from " + from + " to " + to);
        }
        return RootJob.invoke(pool, RangeTask.<T>of(from, to, part::apply, combine, workers()));
    }

    /**
     * Makes a call that may block for long. A worker counts as blocked meanwhile: any other may take its tasks, and a
     * spare works in its place if tasks wait and the cap on spares allows. On a thread that is not a worker, this
     * method just makes the call.
     *
     * @throws E what the call throws
     */
    public static <T extends @Nullable Object, E extends Exception> T blocking(BlockingCall<T, E> call) throws E {
        Worker worker = Worker.current();
        if (worker == null || !worker.block()) {
            return call.call();
        }
        try {
            return call.call();
        } finally {
            worker.unblock();
        }
    }

    @Override
    protected <T extends @Nullable Object> RunnableFuture<T> newTaskFor(Callable<T> job) {
        return new JobFuture<>(job);
    }

    @Override
    protected <T extends @Nullable Object> RunnableFuture<T> newTaskFor(Runnable job, T result) {
        return new JobFuture<>(Executors.callable(job, result));
    }

    /**
     * Rejects new jobs, and lets those accepted finish, with all that they fork. It interrupts nothing. Periodic jobs
     * are cancelled. Delayed ones still run at their time, unless {@link Builder#runDelayedAfterShutdown} says otherwise.
     */
    @Override
    public void shutdown() {
        pool.lifecycle.shutdown();
    }

    /**
     * Rejects new jobs, interrupts those that run, cancels their unstarted forks, and returns the jobs that never
     * started, scheduled ones among them. The futures of the returned jobs are not cancelled.
     */
    @Override
    public List<Runnable> shutdownNow() {
        return pool.lifecycle.stop();
    }

    @Override
    public boolean isShutdown() {
        return !pool.lifecycle.isRunning();
    }

    @Override
    public boolean isTerminated() {
        return pool.lifecycle.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return blocking(() -> pool.lifecycle.awaitTermination(timeout, unit));
    }

    /**
     * Shuts down and waits for the accepted jobs. If the caller is interrupted, it stops them as {@link #shutdownNow}
     * does, cancels the futures of those that never started, and still waits. On one of this scheduler's own workers it
     * only shuts down, since it would wait for itself.
     */
    @Override
    public void close() {
        shutdown();
        if (pool.ownWorker() != null) {
            return;
        }
        boolean interrupted = false;
        while (!isTerminated()) {
            try {
                awaitTermination(1, TimeUnit.DAYS);
            } catch (InterruptedException e) {
                interrupted = true;
                for (Runnable job : shutdownNow()) {
                    if (job instanceof Future<?> future) {
                        future.cancel(false);
                    }
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** The number of workers, not counting spare threads. */
    public int workers() {
        return pool.idle.size();
    }

    /**
     * Changes the number of workers, from 1 to 32,767, while jobs run. No job is lost, interrupted or reordered. When
     * the pool shrinks, each surplus worker finishes its job, and its thread then ends. A scheduler that has terminated
     * stays so.
     *
     * @throws UnsupportedOperationException if the workers are pinned, or the policy is {@link StealPolicy#none} or a
     *     threshold above 2; the message says why
     */
    public void resize(int workers) {
        Resizing.resize(pool, Builder.inRange("workers", workers, 1, WorkerCounts.MAX_WORKERS));
    }

    /** The counts of the whole scheduler. */
    public Stats stats() {
        return new Stats(pool.registry.totals());
    }

    /** The counts of each worker. A spare's counts are added to those of the worker for which it was started. */
    public List<Stats> workerStats() {
        return Arrays.stream(pool.registry.counts()).map(Stats::new).toList();
    }

    /** Why the workers are not all pinned although {@link Builder#pinned} asked for it; empty otherwise. */
    public Optional<String> pinningFailure() {
        return pool.pinning == null ? Optional.empty() : pool.pinning.failure();
    }

    /** The name, the state, and the counts of threads and jobs. */
    @Override
    public String toString() {
        Census census = pool.registry.census();
        Stats stats = stats();
        return "Scheduler[" + pool.settings.name() + ", " + pool.lifecycle.describe() + ", workers=" + workers()
                + ", threads=" + census.threads() + ", active=" + census.active() + ", blocked=" + census.blocked()
                + ", spares=" + census.spares() + ", waiting=" + stats.waiting() + ", timers=" + pool.timers.size()
                + ", submitted=" + stats.submitted() + ", completed=" + stats.completed() + ", failed=" + stats.failed()
                + "]";
    }

    /**
     * Computes a value from a piece of a range.
     *
     * @param <T> the type of the value
     */
    @FunctionalInterface
    public interface RangeFunction<T extends @Nullable Object> {
        /** Returns the value of the indices from {@code from} up to {@code to}. */
        T apply(int from, int to);
    }

    /**
     * A call that may block.
     *
     * @param <T> the type of its result
     * @param <E> what it may throw
     */
    @FunctionalInterface
    public interface BlockingCall<T extends @Nullable Object, E extends Exception> {
        /** Makes the call. */
        T call() throws E;
    }

    /** The options of a scheduler. A builder can build any number of them. */
    public static final class Builder {
        /** As many as the JDK's common pool allows. */
        private static final int DEFAULT_MAX_SPARES = 256;

        /** As long as the idle threads of ForkJoinPool and of a cached thread pool live. */
        private static final Duration DEFAULT_KEEP_ALIVE = Duration.ofSeconds(60);

        /**
         * A longer keep-alive is cut to this, which is short enough for differences of clock readings not to overflow.
         */
        private static final Duration LONGEST_KEEP_ALIVE = Duration.ofNanos(Long.MAX_VALUE / 4);

        private static final AtomicInteger POOL_NUMBERS = new AtomicInteger();

        private int workers = Pinning.availableProcessors();
        private StealPolicy policy = StealPolicy.stealHalf();
        private @Nullable String name;
        private boolean daemon = true;
        private @Nullable ThreadFactory threadFactory;
        private Thread.@Nullable UncaughtExceptionHandler handler;
        private int maxWaiting;
        private WhenFull whenFull = WhenFull.REJECT;
        private @Nullable Decorator decorator;
        private boolean runInPlace = true;
        private boolean runDelayedAfterShutdown = true;
        private int maxSpares = DEFAULT_MAX_SPARES;
        private boolean capGivesWay = true;
        private boolean pinned;
        private boolean elastic;
        private Duration keepAlive = DEFAULT_KEEP_ALIVE;
        private long stackBytes;
        private Settings.Tuning tuning = Settings.Tuning.USUAL;

        private Builder() {}

        /** Sets the number of workers, from 1 to 32,767. */
        public Builder workers(int count) {
            workers = inRange("workers", count, 1, WorkerCounts.MAX_WORKERS);
            return this;
        }

        /** Sets from whom an idle worker steals, and how much. */
        public Builder policy(StealPolicy policy) {
            this.policy = Objects.requireNonNull(policy, "policy");
            return this;
        }

        /** Names the threads {@code name-0}, {@code name-1} and so on. */
        public Builder name(String name) {
            this.name = Objects.requireNonNull(name, "name");
            return this;
        }

        /** Sets whether the JVM may exit while the threads live. It may by default, as with ForkJoinPool. */
        public Builder daemon(boolean daemon) {
            this.daemon = daemon;
            return this;
        }

        /**
         * Makes the threads with this factory, which then decides their names, daemon status, class loader and
         * thread-locals. A fork on such a thread costs a thread-local look-up more.
         */
        public Builder threadFactory(ThreadFactory factory) {
            threadFactory = Objects.requireNonNull(factory, "factory");
            return this;
        }

        /**
         * Sets the handler for exceptions thrown by jobs given to {@code execute}. By default that is the thread's own
         * handler.
         */
        public Builder uncaughtExceptionHandler(Thread.UncaughtExceptionHandler handler) {
            this.handler = Objects.requireNonNull(handler, "handler");
            return this;
        }

        /**
         * Bounds the jobs that wait; {@link #whenFull} says what happens to one more. Forks, cancelled jobs and jobs for
         * which a worker is idle do not count. By default there is no bound.
         */
        public Builder maxWaiting(int jobs) {
            maxWaiting = inRange("maxWaiting", jobs, 1, Integer.MAX_VALUE);
            return this;
        }

        /** Sets what a submission does at the bound of {@link #maxWaiting}. By default it is rejected. */
        public Builder whenFull(WhenFull action) {
            whenFull = Objects.requireNonNull(action, "action");
            return this;
        }

        /**
         * Wraps every job and timer, on the thread that submits it, so that a logging, security or trace context can
         * follow the job. The wrapper must run the job on the calling thread. A periodic job is wrapped once, and forks
         * are not wrapped. Futures, cancellation and the list of {@link Scheduler#shutdownNow} are as without it.
         *
         * <p>If the wrapper clears the context afterwards, and does not restore the earlier one, also set {@link
         * #runInPlace runInPlace(false)}.
         */
        public Builder decorator(UnaryOperator<Runnable> decorator) {
            this.decorator = new Decorator(Objects.requireNonNull(decorator, "decorator"));
            return this;
        }

        /**
         * Sets whether a worker that waits for a job may run that job itself, as a method call from the job that waits.
         * It may by default, which is fast and needs no other thread. Choose false if jobs rely on thread-locals or
         * locks that a second job on their thread would disturb. With false, the waiting worker counts as blocked, and
         * does not run the job even if no spare is left.
         */
        public Builder runInPlace(boolean allowed) {
            runInPlace = allowed;
            return this;
        }

        /**
         * Sets whether delayed jobs still run after {@link Scheduler#shutdown}, so that {@link Scheduler#close} waits for
         * them. They do by default. If not, a shutdown cancels those whose time has not come.
         */
        public Builder runDelayedAfterShutdown(boolean run) {
            runDelayedAfterShutdown = run;
            return this;
        }

        /**
         * Caps the spares, which are the extra threads that work in place of blocked workers. At the cap, a worker that
         * blocks gets no spare. A cap that is set here is never exceeded. The default, 256, doubles up to 4,096 when it
         * alone stops all progress.
         */
        public Builder maxSpareThreads(int threads) {
            maxSpares = inRange("maxSpareThreads", threads, 0, Integer.MAX_VALUE);
            capGivesWay = false;
            return this;
        }

        /**
         * Ties each worker to the CPUs of its node under a hierarchical policy, and otherwise to one CPU. This needs
         * Linux, and JNA on the class path. Without them the scheduler runs unpinned, logs a warning, and gives the
         * reason in {@link Scheduler#pinningFailure}.
         */
        public Builder pinned(boolean pinned) {
            this.pinned = pinned;
            return this;
        }

        /**
         * Sets whether the scheduler makes up for workers that block without saying so: on a lock, a latch, a sleep or
         * I/O. It then starts spares for them while tasks wait, up to {@link #maxSpareThreads}. Its threads also start
         * only on demand, and all end after {@link #keepAlive}. By default it is a fixed pool.
         */
        public Builder elastic(boolean elastic) {
            this.elastic = elastic;
            return this;
        }

        /**
         * Sets how long a spare, or any thread of an elastic scheduler, stays idle before it ends; 60 s by default.
         *
         * @throws IllegalArgumentException if the time is negative
         */
        public Builder keepAlive(Duration time) {
            if (Objects.requireNonNull(time, "time").isNegative()) {
                throw new IllegalArgumentException("keepAlive must not be negative, as " + time + " is");
            }
            keepAlive = time.compareTo(LONGEST_KEEP_ALIVE) < 0 ? time : LONGEST_KEEP_ALIVE;
            return this;
        }

        /**
         * Sets the size of each worker's stack, for deep trees of tasks. The default, 0, leaves it to the JVM. A {@link
         * #threadFactory} decides it instead.
         *
         * @throws IllegalArgumentException if the size is negative
         */
        public Builder stackSize(long bytes) {
            if (bytes < 0) {
                throw new IllegalArgumentException("stackSize must not be negative, as " + bytes + " is");
            }
            stackBytes = bytes;
            return this;
        }

        /** For tests. */
        Builder tuning(Settings.Tuning tuning) {
            this.tuning = tuning;
            return this;
        }

        private static int inRange(String option, int value, int least, int most) {
            if (value < least || value > most) {
                throw new IllegalArgumentException(
                        option + " must be from " + least + " to " + most + ", not " + value);
            }
            return value;
        }

        /**
         * Starts the workers, unless the scheduler is elastic. If a thread cannot be started, the others end and the
         * failure is thrown.
         */
        public Scheduler build() {
            return new Scheduler(settings());
        }

        Settings settings() {
            String prefix = name != null ? name : "skua-" + POOL_NUMBERS.incrementAndGet();
            return new Settings(
                    workers,
                    threadFactory instanceof Routine.Threads harness ? harness.rules() : ((Policy) policy).rules(),
                    prefix,
                    daemon,
                    threadFactory,
                    handler,
                    maxWaiting,
                    Settings.Overflow.valueOf(whenFull.name()),
                    maxSpares,
                    capGivesWay,
                    pinned ? Topology.host().allCpus() : List.of(),
                    elastic,
                    keepAlive.toNanos(),
                    stackBytes,
                    decorator,
                    runInPlace,
                    runDelayedAfterShutdown,
                    tuning);
        }
    }
}
