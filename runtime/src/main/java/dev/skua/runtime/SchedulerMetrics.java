package dev.skua.runtime;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.metrics.JobTimers;
import dev.skua.runtime.metrics.Meters;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/**
 * Shows a scheduler in Micrometer: its {@link Stats}, its threads, and the {@code executor} meters that stock
 * dashboards expect. The counts are kept anyway and are read only when the registry asks, so binding adds nothing to a
 * task. Only this class needs Micrometer.
 */
@SuppressWarnings("exports") // Micrometer is optional, so the module cannot require it of its users.
public final class SchedulerMetrics implements MeterBinder, AutoCloseable {
    private final Scheduler scheduler;
    private final Tags tags;
    private final boolean timers;
    /** What undoes the binding to each registry. Guarded by this. */
    private final IdentityHashMap<MeterRegistry, Runnable> unbinders = new IdentityHashMap<>();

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
     * Registers the meters. A binder may be bound to any number of registries. In each, it replaces an earlier binding
     * of the same name.
     */
    @Override
    public synchronized void bindTo(MeterRegistry registry) {
        Pool pool = scheduler.pool;
        Meters meters = new Meters(pool.registry, registry, tags);
        meters.addOwn();
        meters.addStandard();
        meters.removeTimers();
        Object key = List.of(registry, tags);
        JobTimers.Listener listener = timers ? meters.addTimers() : null;
        pool.jobTimers.set(key, listener);
        pool.admission.afterListenersChanged();
        unbinders.put(registry, () -> {
            meters.removeAll();
            if (listener != null) {
                pool.jobTimers.remove(key, listener);
            }
        });
    }

    /**
     * Removes this binder's meters from every registry that it is bound to, and stops timing jobs for them. Meters that
     * a later binding has taken over stay. The scheduler is not affected.
     */
    @Override
    public synchronized void close() {
        unbinders.values().forEach(Runnable::run);
        unbinders.clear();
        scheduler.pool.admission.afterListenersChanged();
    }
}
