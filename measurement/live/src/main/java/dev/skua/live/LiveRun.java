package dev.skua.live;

import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.StealCounts;
import dev.skua.experiment.TaskKind;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Stats;
import dev.skua.runtime.harness.Harness;
import dev.skua.runtime.harness.WorkerPort;
import dev.skua.runtime.policy.Victims;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** One stream of jobs through a real scheduler. Times are nanoseconds since the start of the schedule. */
final class LiveRun {
    /** The longest that a lane goes without reading the horizon. */
    static final long NOTICE_NANOS = 200_000_000;

    /** How often the main thread collects samples. It sleeps in between, and so takes no core from the workers. */
    private static final long COLLECT_MILLIS = 50;

    /** The share of a run that is left out as warm-up. It is fixed, since a rule that looked at the data would cut out stalls. */
    private static final double WARM_UP_SHARE = 0.08;

    private static final double TEST_SPACING = 1.4;

    private final QueueingSystem system;
    private final long unitNanos;
    private final List<Lane> lanes = new ArrayList<>();
    private final TimeSeries responses = new TimeSeries();
    private final long originNanos;
    private volatile long horizon;
    private volatile boolean abandoned;
    private long completed;
    private double askedNanos;
    private double givenNanos;

    LiveRun(QueueingSystem system, int workers, TaskKind task, Duration unit, Duration length) {
        this.system = system;
        unitNanos = unit.toNanos();
        horizon = length.toNanos();
        Victims victims = system.seat(workers);
        // Room for a second of jobs, twenty times what gathers between two collections.
        int ringCapacity = (int) Math.max(256, TimeUnit.SECONDS.toNanos(1) / unitNanos);
        for (int worker = 0; worker < workers; worker++) {
            lanes.add(new Lane(this, system.arrivals(victims, worker), task, ringCapacity));
        }
        // Every thread has started by then.
        originNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(20 + workers);
    }

    long now() {
        return System.nanoTime() - originNanos;
    }

    long nanos(double time) {
        return (long) (time * unitNanos);
    }

    private double units(long nanos) {
        return (double) nanos / unitNanos;
    }

    /** The time from which no job arrives. */
    long horizon() {
        return horizon;
    }

    boolean isAbandoned() {
        return abandoned;
    }

    void serve(long arrival, long size) {
        WorkerPort port = Harness.currentPort();
        lanes.get(port.index()).serve(port, arrival, size);
    }

    /** Runs until the mean is known to the precision or the horizon is reached, and then until every job has ended. */
    Result measure(Scenario scenario, double precision) throws InterruptedException {
        Stats stats;
        try (Scheduler scheduler =
                new Harness(lanes, unitNanos, system.workload().seed()).start(system.rules())) {
            try {
                collectUntilDrained(scheduler, precision);
            } finally {
                abandoned = true;
            }
            scheduler.shutdown();
            scheduler.awaitTermination(1, TimeUnit.MINUTES);
            stats = scheduler.stats();
        }
        if (stats.completed() != released() || stats.submitted() != completed) {
            throw new IllegalStateException(
                    "jobs are unaccounted for: " + released() + " released, " + completed + " measured, " + stats);
        }
        Optional<Summary> summary = summarize(horizon);
        Map<String, Object> details = new LinkedHashMap<>();
        details.put(
                "steals",
                new StealCounts(
                        stats.steals(),
                        stats.emptySteals(),
                        stats.lostSteals(),
                        stats.tasksStolen(),
                        stats.remoteSteals()));
        details.put("jobsReleased", released());
        details.put("jobsCompleted", completed);
        details.put("serviceGivenOverAsked", completed == 0 ? 1 : givenNanos / askedNanos);
        Optional<String> doubt = summary.isPresent() ? summary.get().doubt(precision) : Optional.of(Summary.TOO_FEW);
        return Result.measured(
                LiveEngine.NAME, scenario, doubt, summary.map(Summary::estimate).orElse(null), details);
    }

    private void collectUntilDrained(Scheduler scheduler, double precision) throws InterruptedException {
        long nextTest = TimeUnit.SECONDS.toNanos(1);
        while (!lanes.stream().allMatch(Lane::isExhausted) || completed < released()) {
            Thread.sleep(COLLECT_MILLIS);
            lanes.forEach(lane -> lane.samples.drain(this::record));
            long now = now();
            if (now >= nextTest && now < horizon) {
                nextTest = (long) (now * TEST_SPACING);
                // With a margin, since the jobs still in the system will move the interval a little.
                if (summarize(now)
                        .filter(sofar -> sofar.doubt(0.9 * precision).isEmpty())
                        .isPresent()) {
                    horizon = Math.min(horizon, now() + 2 * NOTICE_NANOS);
                }
            }
            if (now > horizon && scheduler.stats().failed() > 0) {
                throw new IllegalStateException("a job of the harness failed");
            }
        }
    }

    private long released() {
        return lanes.stream().mapToLong(Lane::released).sum();
    }

    private void record(long arrival, long start, long end, long asked) {
        responses.record(units(arrival), units(end - arrival));
        completed++;
        askedNanos += (double) asked;
        givenNanos += (double) (end - start);
    }

    private Optional<Summary> summarize(long end) {
        return responses.summarize(WARM_UP_SHARE * units(end), units(end));
    }
}
