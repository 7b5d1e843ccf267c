package dev.skua.runtime;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;

/**
 * Shows a scheduler's {@link Stats} in Micrometer. The counts are kept anyway and are read only when the registry asks,
 * so binding adds nothing to a task. This is the only class that needs Micrometer.
 */
@SuppressWarnings("exports") // Micrometer is optional, so the module cannot require it of its users.
public final class SchedulerMetrics implements MeterBinder {
    private final Scheduler scheduler;
    private final Tags tags;
    private final boolean timers;

    private SchedulerMetrics(Scheduler scheduler, Tags tags, boolean timers) {
        this.scheduler = scheduler;
        this.tags = tags;
        this.timers = timers;
    }

    /** The counters and the queue depth, each tagged {@code name}. */
    public static SchedulerMetrics of(Scheduler scheduler, String name) {
        return new SchedulerMetrics(Objects.requireNonNull(scheduler, "scheduler"), Tags.of("name", name), false);
    }

    /** Adds timers of each job's wait and run, which cost an allocation and three clock readings per job. */
    public SchedulerMetrics withTimers() {
        return new SchedulerMetrics(scheduler, tags, true);
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        count(registry, "skua.tasks.submitted", tags, "Jobs accepted", Stats::submitted);
        count(registry, "skua.tasks.completed", tags, "Jobs that ended normally", Stats::completed);
        count(registry, "skua.tasks.failed", tags, "Jobs that threw", Stats::failed);
        count(registry, "skua.tasks.stolen", tags, "Jobs and forks moved by steals", Stats::tasksStolen);
        String attempts = "Steal attempts";
        count(registry, "skua.steal.attempts", tags.and("outcome", "success"), attempts, Stats::steals);
        count(registry, "skua.steal.attempts", tags.and("outcome", "empty"), attempts, Stats::emptySteals);
        count(registry, "skua.steal.attempts", tags.and("outcome", "lost"), attempts, Stats::lostSteals);
        count(registry, "skua.steal.remote", tags, "Steals from another node", Stats::remoteSteals);
        count(registry, "skua.parks", tags, "Times that a worker parked for lack of work", Stats::parks);
        Gauge.builder("skua.queue.depth", scheduler.pool, pool ->
                        (double) Scheduler.statsOf(pool).waiting())
                .tags(tags)
                .description("Jobs and forks that wait")
                .register(registry);
        if (timers) {
            Timer wait = timer(registry, "skua.tasks.wait", "From a job's submission to its start");
            Timer run = timer(registry, "skua.tasks.run", "From a job's start to its end");
            scheduler.pool.timers.add(List.of(wait, run), (waitNanos, runNanos) -> {
                wait.record(waitNanos, TimeUnit.NANOSECONDS);
                run.record(runNanos, TimeUnit.NANOSECONDS);
            });
        }
    }

    private void count(MeterRegistry registry, String name, Tags own, String description, ToLongFunction<Stats> count) {
        FunctionCounter.builder(name, scheduler.pool, pool -> (double) count.applyAsLong(Scheduler.statsOf(pool)))
                .tags(own)
                .description(description)
                .register(registry);
    }

    private Timer timer(MeterRegistry registry, String name, String description) {
        return Timer.builder(name).tags(tags).description(description).register(registry);
    }
}
