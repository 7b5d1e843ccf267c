package dev.skua.live.run;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LiveDoubt;
import dev.skua.experiment.scenario.Arrivals;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.Activity.Count;
import dev.skua.live.host.Machine;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Stats;
import dev.skua.runtime.harness.Harness;
import dev.skua.runtime.harness.Pacing;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;
import dev.skua.runtime.policy.Victims;
import dev.skua.workloads.Schedule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One pass of a schedule through a real pool. The calling thread sleeps between polls, and so needs no core. */
public final class LiveRun {
    private static final long LOOK_NANOS = 10_000_000;

    private static final double LEAST_DRAIN_SECONDS = 5;

    final QueueingSystem system;
    final TaskKind task;
    final RunClock clock;
    final boolean recordsParts;
    final List<Lane> lanes = new ArrayList<>();

    private final Scenario scenario;
    private final Collector collector;
    private final Victims seats;
    private final Schedule schedule;
    private final boolean owners;

    /** Whether the pool's workers call the lanes' {@link Feeder}s. Otherwise it is an ordinary pool, without hooks. */
    private final boolean hooked;

    private final List<Intake> intakes = new ArrayList<>();
    private final AtomicInteger lanesTaken = new AtomicInteger();
    private final ThreadLocal<Lane> ownLane = ThreadLocal.withInitial(() -> lanes.get(lanesTaken.getAndIncrement()));
    private final Supplier<Lane> currentLane = ownLane::get;
    private @Nullable Submitter submitter;
    private @Nullable Harness harness;

    public LiveRun(Scenario scenario, QueueingSystem system, Duration length, Collector collector) {
        this.scenario = scenario;
        this.system = system;
        this.collector = collector;
        int workers = scenario.get(Keys.WORKERS);
        task = scenario.get(Keys.TASK);
        recordsParts = collector.timeline != null && collector.passes() == 0;
        owners = scenario.get(Keys.ARRIVALS) == Arrivals.OWNER;
        hooked = owners || !system.rules().isEager();
        clock = new RunClock(scenario.get(Keys.MEAN_SERVICE), length, (hooked ? workers : 0) + (owners ? 0 : 1));
        seats = system.seat(workers);
        schedule = system.schedule(workers, collector.passes());
        for (int worker = 0; worker < workers; worker++) {
            lanes.add(new Lane(
                    this, worker, system.sites().get(seats.groupOf(worker)).speed()));
        }
    }

    /** How long the remaining jobs may take to finish after the last arrival. */
    public static double drainSeconds(Scenario scenario) {
        return Math.max(scenario.seconds(Keys.DURATION), LEAST_DRAIN_SECONDS);
    }

    /** A ring with room for about a second of jobs, a hundred times what gathers between two polls. */
    SampleRing newRing() {
        return new SampleRing((int) Math.max(256, Math.min(1 << 16, TimeUnit.SECONDS.toNanos(1) / clock.unitNanos)));
    }

    Job newJob() {
        return new Job(currentLane);
    }

    void claim(Lane lane) {
        ownLane.set(lane);
    }

    Lane currentLane() {
        return ownLane.get();
    }

    /**
     * Releases jobs until the horizon, and waits for all of them to end. Returns a doubt instead if the backlog grows
     * without bound, or if jobs are left after {@link #drainSeconds}.
     */
    public Optional<Doubt> run(LiveObserver observer) throws InterruptedException {
        ExecutorService pool = startPool();
        Thread submitting = new Thread(submitter, "skua-submitter");
        try {
            submitting.setDaemon(true);
            submitting.start();
            observer.started(pool);
            clock.start();
            return watch(pool);
        } finally {
            clock.abandon();
            lanes.forEach(lane -> lane.samples.close());
            Optional.ofNullable(submitter).ifPresent(each -> each.samples.close());
            submitting.join();
            pool.shutdown();
            if (pool.awaitTermination(1, TimeUnit.MINUTES)) {
                collector.endPass(
                        this,
                        activity(pool),
                        intakes,
                        pool instanceof Scheduler scheduler ? scheduler.pinningFailure() : Optional.empty());
            }
        }
    }

    private ExecutorService startPool() {
        int workers = lanes.size();
        ExecutorService pool =
                switch (scenario.get(Keys.EXECUTOR)) {
                    case SKUA -> hooked ? hookedScheduler() : Harness.ordinaryScheduler(workers, system.rules());
                    // A long keep-alive: if idle threads were replaced, there would be more threads than lanes.
                    case FORKJOIN ->
                        new ForkJoinPool(
                                workers,
                                ForkJoinPool.defaultForkJoinWorkerThreadFactory,
                                null,
                                true,
                                workers,
                                workers,
                                1,
                                null,
                                1,
                                TimeUnit.DAYS);
                    case THREADPOOL -> {
                        ThreadPoolExecutor fixed = new ThreadPoolExecutor(
                                workers, workers, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
                        fixed.prestartAllCoreThreads();
                        yield fixed;
                    }
                };
        if (!owners) {
            submitter = new Submitter(this, schedule, pool);
            intakes.add(submitter.intake);
        }
        return pool;
    }

    private Scheduler hookedScheduler() {
        List<Feeder> feeders = lanes.stream()
                .map(lane -> new Feeder(
                        lane,
                        clock,
                        owners ? schedule.arrivals(lane.index) : null,
                        schedule.spawns(lane.index),
                        system.workload().spawnByLoad(),
                        system.rules().capacity()))
                .toList();
        feeders.forEach(feeder -> intakes.add(feeder.intake));
        StealRules rules = system.rules();
        // Pushing tasks to idle workers at an infinite rate is the same as eager stealing.
        StealRules effective =
                Double.isInfinite(rules.pushRate()) ? StealRules.eager(Take.ONE, rules.threshold()) : rules;
        harness = new Harness(
                feeders,
                effective,
                new Pacing(
                        clock.unitNanos,
                        system.workload().seed(),
                        collector.passes(),
                        clock::now,
                        system.transferLaw()::sample,
                        system.rebalanceByLoad()::chance),
                scenario.get(Keys.NODES).isHost() || needsEveryCpu());
        return harness.scheduler();
    }

    /**
     * Whether spinning or memory-walking workers fill every CPU on Linux, and so must be pinned. Without pinning, the
     * kernel may keep two of them on one CPU for many seconds while another CPU is idle.
     */
    private boolean needsEveryCpu() {
        return task != TaskKind.SLEEP
                && Machine.isLinux()
                && lanes.size() == Machine.cpus().size();
    }

    private Optional<Doubt> watch(ExecutorService pool) throws InterruptedException {
        long completedBefore = collector.completed();
        for (long last = 0; ; ) {
            TimeUnit.NANOSECONDS.sleep(LOOK_NANOS);
            boolean exhausted = intakes.stream().allMatch(intake -> intake.exhausted);
            lanes.forEach(lane -> collector.drain(this, lane.samples, lane.index, 1));
            Optional.ofNullable(submitter)
                    .ifPresent(each -> collector.drain(this, each.samples, lanes.size(), lanes.size()));
            // Read after the samples, so that it includes whatever the finished jobs spawned.
            long backlog = intakes.stream()
                            .mapToLong(intake -> intake.offered - intake.dropped)
                            .sum()
                    - (collector.completed() - completedBefore);
            long now = Math.max(0, clock.now());
            sampleLoads(pool, clock.units(now - last));
            last = now;
            if (clock.isAbandoned()
                    || (now > clock.horizon()
                            && pool instanceof Scheduler scheduler
                            && scheduler.stats().failed() > 0)) {
                throw new IllegalStateException("a worker of the harness failed, perhaps for lack of memory");
            } else if (exhausted && backlog == 0) {
                return Optional.empty();
            }
            Optional<Doubt> overload = collector.look(this, now, backlog, () -> activity(pool));
            if (overload.isPresent()) {
                return overload;
            } else if (now - clock.horizon() > 1e9 * drainSeconds(scenario)) {
                collector.leftOver = backlog;
                return Optional.of(new LiveDoubt.JobsLeftOver(backlog));
            }
        }
    }

    private void sampleLoads(ExecutorService pool, double time) {
        List<Stats> workers = harness == null && pool instanceof Scheduler own ? own.workerStats() : List.of();
        for (Lane lane : lanes) {
            int waiting = harness != null
                    ? harness.waitingJobs(lane.index)
                    : workers.isEmpty() ? 0 : (int) workers.get(lane.index).waiting();
            collector.sampleLoad(seats.groupOf(lane.index), waiting + (lane.isServing() ? 1 : 0), time);
        }
        long shared = pool instanceof ThreadPoolExecutor fixed
                ? fixed.getQueue().size()
                : pool instanceof ForkJoinPool forkJoin
                        ? forkJoin.getQueuedSubmissionCount() + forkJoin.getQueuedTaskCount()
                        : 0;
        collector.sampleShared(shared, time);
    }

    int groupOf(int worker) {
        return seats.groupOf(worker);
    }

    /** The counts of this pass so far. */
    private Activity activity(ExecutorService pool) {
        Activity activity = new Activity(seats.groups());
        List<Stats> workers = pool instanceof Scheduler scheduler ? scheduler.workerStats() : List.of();
        for (int worker = 0; worker < workers.size(); worker++) {
            Stats stats = workers.get(worker);
            int group = seats.groupOf(worker);
            activity.count(group, Count.STEALS, stats.steals());
            activity.count(group, Count.EMPTY, stats.emptySteals());
            activity.count(group, Count.LOST_RACE, stats.lostSteals());
            activity.count(group, Count.MOVED, stats.tasksStolen());
            activity.count(group, Count.REMOTE, stats.remoteSteals());
        }
        for (int source = 0; source < intakes.size(); source++) {
            int group = owners ? seats.groupOf(source) : 0;
            activity.count(group, Count.OFFERED, intakes.get(source).offered);
            activity.count(group, Count.DROPPED, intakes.get(source).dropped);
        }
        return activity;
    }
}
