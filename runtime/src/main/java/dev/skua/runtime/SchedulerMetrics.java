package dev.skua.runtime;

import dev.skua.runtime.metrics.Meters;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.Objects;

/**
 * Shows a scheduler in Micrometer: its {@link Stats}, its threads, and the {@code executor} meters that stock
 * dashboards expect. The counts are kept anyway and are read only when the registry asks, so binding adds nothing to a
 * task. Only this class needs Micrometer.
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

    /** The counters and gauges, each tagged {@code name}. */
    public static SchedulerMetrics of(Scheduler scheduler, String name) {
        return new SchedulerMetrics(Objects.requireNonNull(scheduler, "scheduler"), Tags.of("name", name), false);
    }

    /** Adds timers of each job's wait and run, which cost an allocation and three clock readings per job. */
    public SchedulerMetrics withTimers() {
        return new SchedulerMetrics(scheduler, tags, true);
    }

    /**
     * It may be bound to any number of registries. In each, it takes the place of an earlier binding of the same name.
     */
    @Override
    public void bindTo(MeterRegistry registry) {
        Meters meters = new Meters(scheduler.pool.registry, registry, tags);
        meters.addOwn();
        meters.addStandard();
        meters.removeTimers();
        scheduler.pool.jobTimers.set(List.of(registry, tags), timers ? meters.addTimers() : null);
        if (timers) {
            scheduler.pool.admission.endPlain();
        }
    }
}
