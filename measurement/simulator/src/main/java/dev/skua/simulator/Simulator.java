package dev.skua.simulator;

import dev.skua.experiment.Engine;
import dev.skua.experiment.Estimate;
import dev.skua.experiment.JobSink;
import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Timeline;
import dev.skua.experiment.Twin;
import dev.skua.experiment.Verdict;
import dev.skua.experiment.Window;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.Checkpoints;
import dev.skua.experiment.stats.Observations;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.policy.StealRules;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The engine of {@code skua simulate}. It runs independent copies of the system side by side and pools them. How many
 * depends on the scenario alone, so the result is the same on any number of threads.
 */
public final class Simulator implements Engine, Twin {
    public static final String NAME = "simulation";

    private static final int MOST_COPIES = 16;

    /** Each copy needs a warm-up of its own, so large systems get fewer. */
    private static final int WORKERS_IN_ALL_COPIES = 2048;

    /** The events per copy between looks at the wall clock: some ten milliseconds. */
    private static final double EVENTS_PER_SLICE = 100_000;

    private static final int LEAST_REPLICATIONS = 20;

    private final int threads;

    public Simulator() {
        this(Runtime.getRuntime().availableProcessors());
    }

    public Simulator(int threads) {
        this.threads = threads;
    }

    @Override
    public void check(Scenario scenario) {
        QueueingSystem.of(scenario).seat(scenario.get(Keys.WORKERS));
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        QueueingSystem system = QueueingSystem.of(scenario);
        Optional<Result> refusal = system.refusal(NAME, scenario);
        if (refusal.isPresent()) {
            return List.of(refusal.get());
        }
        try (Scheduler pool = Scheduler.builder()
                .workers(Math.min(threads, MOST_COPIES))
                .name("skua-simulator")
                .build()) {
            Job job = new Job(scenario, system, pool);
            Result result = system.isFinite() ? job.replicate() : job.settle();
            return List.of(scenario.find(Keys.WINDOW)
                    .map(window -> result.with(Timeline.DETAIL, timeline(system, scenario.get(Keys.WORKERS), window)))
                    .orElse(result));
        }
    }

    /** The first copy once more, as far as the window, and until the jobs in it have ended. */
    private static Timeline.Log timeline(QueueingSystem system, int workers, Window window) {
        Timeline timeline = new Timeline(window);
        StreamSimulation simulation = new StreamSimulation(system, workers, 0, 0, (home, arrival, start, end) -> {});
        simulation.recordIn(timeline);
        simulation.runOut(window.end());
        return timeline.log(workers, "mean service times");
    }

    @Override
    public void replay(QueueingSystem system, int workers, int replication, double horizon, int attempt, JobSink sink) {
        new StreamSimulation(system, workers, replication, attempt, sink).runOut(horizon);
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Collections.min(List.of(Duration.ofMillis(500), scenario.get(Keys.DURATION)));
    }

    private static final class Job {
        private final Scenario scenario;
        private final QueueingSystem system;
        private final Scheduler pool;
        private final int workers;
        private final int groups;
        private final List<Observations> observations;
        private final long deadline;

        Job(Scenario scenario, QueueingSystem system, Scheduler pool) {
            this.scenario = scenario;
            this.system = system;
            this.pool = pool;
            workers = scenario.get(Keys.WORKERS);
            groups = system.sites().size();
            int copies = Math.max(1, Math.min(MOST_COPIES, WORKERS_IN_ALL_COPIES / workers));
            observations = Stream.generate(() -> new Observations(groups))
                    .limit(copies)
                    .toList();
            deadline = System.nanoTime() + scenario.get(Keys.DURATION).toNanos();
        }

        private boolean isOutOfTime() throws InterruptedException {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            return System.nanoTime() - deadline > 0;
        }

        /** Jobs are filed under the time at which they end, so that those still in the system when it stops bias nothing. */
        Result settle() throws InterruptedException {
            StreamSimulation[] copies = new StreamSimulation[observations.size()];
            pool.forEach(0, copies.length, copy -> {
                Observations own = observations.get(copy);
                copies[copy] = new StreamSimulation(
                        system,
                        workers,
                        copy,
                        0,
                        (home, arrival, start, end) -> own.record(end, home, start - arrival, end - arrival));
            });
            double slice = EVENTS_PER_SLICE / workers / eventRate();
            Checkpoints checkpoints = new Checkpoints(system, (long) workers * copies.length, slice / 64);
            for (double now = 0; ; ) {
                now = Math.min(now + slice, checkpoints.next());
                double time = now;
                pool.forEach(0, copies.length, copy -> copies[copy].advanceTo(time));
                long backlog = Arrays.stream(copies)
                        .mapToLong(StreamSimulation::backlog)
                        .sum();
                Optional<String> overload = checkpoints.overload(backlog);
                if (overload.isPresent()) {
                    return Result.refusal(NAME, scenario, Verdict.OVERLOADED, overload.get());
                }
                boolean outOfTime = isOutOfTime();
                if (now == checkpoints.next() || outOfTime) {
                    Activity total = new Activity(groups);
                    Arrays.stream(copies).forEach(copy -> total.add(copy.activity(), 1));
                    checkpoints.pass(now, total, backlog);
                    TimeSeries means = Observations.poolMeans(observations, now);
                    double warmUp = means.warmUp(now);
                    Optional<String> doubt =
                            Summary.doubt(means.summarize(warmUp, now), scenario.get(Keys.PRECISION), false);
                    if (doubt.isEmpty() || outOfTime) {
                        return result(doubt, warmUp, now, checkpoints.since(warmUp, now, total));
                    }
                }
            }
        }

        /** About the most events of one worker per unit of time. */
        private double eventRate() {
            StealRules rules = system.rules();
            double probing = rules.isEager()
                    ? 0
                    : rules.pushRate()
                            + rules.groups().stream()
                                    .flatMap(group -> group.probeRate().stream())
                                    .reduce(0.0, Math::max);
            return 2
                            * system.sites().stream()
                                    .mapToDouble(QueueingSystem.Site::load)
                                    .max()
                                    .orElseThrow()
                    + probing
                    + rules.rebalanceRate();
        }

        Result replicate() throws InterruptedException {
            int copies = observations.size();
            Activity total = new Activity(groups);
            TimeSeries drainTimes = new TimeSeries();
            for (int done = copies, nextTest = LEAST_REPLICATIONS; ; done += copies) {
                int first = done - copies;
                StreamSimulation[] runs = new StreamSimulation[copies];
                pool.forEach(0, copies, copy -> {
                    Observations own = observations.get(copy);
                    runs[copy] = new StreamSimulation(
                            system,
                            workers,
                            first + copy,
                            0,
                            (home, arrival, start, end) ->
                                    own.record(first + copy + 0.5, home, start - arrival, end - arrival));
                    runs[copy].runOut(Double.POSITIVE_INFINITY);
                });
                for (int copy = 0; copy < copies; copy++) {
                    total.add(runs[copy].activity(), 1);
                    drainTimes.record(first + copy + 0.5, runs[copy].now());
                }
                boolean outOfTime = isOutOfTime();
                if (done >= nextTest || outOfTime) {
                    nextTest = 2 * done;
                    Optional<String> doubt = Summary.doubt(
                            Observations.poolMeans(observations, done).summarize(0, done),
                            scenario.get(Keys.PRECISION),
                            true);
                    if (doubt.isEmpty() || outOfTime) {
                        Result result = result(doubt, 0, done, total).with("replications", done);
                        return drainTimes
                                .summarize(0, done)
                                .map(times -> result.with("drainTime", times.estimate()))
                                .orElse(result);
                    }
                }
            }
        }

        private Result result(Optional<String> doubt, double warmUp, double end, Activity activity) {
            Observations all = Observations.pool(observations, end);
            Estimate response = all.responses()
                    .summarize(warmUp, end)
                    .map(Summary::estimate)
                    .orElse(null);
            return Result.measured(NAME, scenario, doubt, response, all.details(system, warmUp, end, activity));
        }
    }
}
