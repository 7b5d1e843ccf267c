package dev.skua.runtime.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.BaseUnits;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Registers one pool's meters in one registry. A registry answers a second registration of a meter with the first,
 * which would go on showing an earlier pool of the same name, so each meter's predecessor is removed. Meters hold the
 * pool weakly.
 */
public final class Meters {
    private static final List<String> WAIT_TIMERS = List.of("skua.tasks.wait", "executor.idle");
    private static final List<String> RUN_TIMERS = List.of("skua.tasks.run", "executor");

    private final Metered pool;
    private final MeterRegistry registry;
    private final Tags tags;
    private final Set<Meter> added = Collections.newSetFromMap(new IdentityHashMap<>());

    public Meters(Metered pool, MeterRegistry registry, Tags tags) {
        this.pool = pool;
        this.registry = registry;
        this.tags = tags;
    }

    public void addOwn() {
        count("skua.tasks.submitted", tags, "Jobs accepted", Counters.SUBMITTED);
        count(
                "skua.tasks.completed",
                tags,
                "Jobs that returned, or were cancelled before they started",
                Counters.COMPLETED);
        count("skua.tasks.failed", tags, "Jobs that threw", Counters.FAILED);
        count("skua.tasks.rejected", tags, "Submissions that were rejected", Counters.REJECTED);
        count("skua.tasks.stolen", tags, "Jobs and forks moved by steals", Counters.TASKS_STOLEN);
        String attempts = "Steal attempts";
        count("skua.steal.attempts", tags.and("outcome", "success"), attempts, Counters.STEALS);
        count("skua.steal.attempts", tags.and("outcome", "empty"), attempts, Counters.EMPTY_STEALS);
        count("skua.steal.attempts", tags.and("outcome", "lost"), attempts, Counters.LOST_STEALS);
        count("skua.steal.remote", tags, "Steals from another node", Counters.REMOTE_STEALS);
        count("skua.parks", tags, "Times that a worker parked for lack of work", Counters.PARKS);
        gauge("skua.queue.depth", null, "Jobs and forks that wait", Meters::waiting);
        gauge(
                "skua.workers.blocked",
                BaseUnits.THREADS,
                "Threads that have announced a wait, or were blocked when last watched",
                pool -> pool.census().blocked());
        gauge(
                "skua.workers.spare",
                BaseUnits.THREADS,
                "Spare threads, at work or idle",
                pool -> pool.census().spares());
    }

    /** Adds the meters that Micrometer gives a ThreadPoolExecutor, with its names, units and tags. */
    public void addStandard() {
        counter("executor.completed", tags, BaseUnits.TASKS, "Jobs that have ended", pool -> {
            long[] counts = pool.totals();
            return (double) (counts[Counters.COMPLETED] + counts[Counters.FAILED]);
        });
        gauge(
                "executor.active",
                BaseUnits.THREADS,
                "Threads that run a task",
                pool -> pool.census().active());
        gauge("executor.queued", BaseUnits.TASKS, "Jobs and forks that wait", Meters::waiting);
        gauge("executor.queue.remaining", BaseUnits.TASKS, "Jobs that may still wait", Metered::placesLeft);
        gauge(
                "executor.pool.size",
                BaseUnits.THREADS,
                "Threads of the pool",
                pool -> pool.census().threads());
        gauge("executor.pool.core", BaseUnits.THREADS, "Workers", Metered::workers);
        gauge(
                "executor.pool.max",
                BaseUnits.THREADS,
                "The workers plus the cap on spare threads",
                pool -> (double) pool.workers() + pool.maxSpares());
    }

    /**
     * Removes the timers of an earlier binding. A binding without timers does this too, since an earlier pool's timers
     * must not stay beside this pool's counters.
     */
    public void removeTimers() {
        WAIT_TIMERS.forEach(name -> remove(name, tags));
        RUN_TIMERS.forEach(name -> remove(name, tags));
    }

    public JobTimers.Listener addTimers() {
        List<Timer> waits = timers(WAIT_TIMERS, "From a job's submission to its start");
        List<Timer> runs = timers(RUN_TIMERS, "From a job's start to its end");
        added.addAll(waits);
        added.addAll(runs);
        return (waitNanos, runNanos) -> {
            for (int i = 0; i < waits.size(); i++) {
                waits.get(i).record(waitNanos, TimeUnit.NANOSECONDS);
                runs.get(i).record(runNanos, TimeUnit.NANOSECONDS);
            }
        };
    }

    /** Removes the meters that were added here, but none that has since taken the name of one. */
    public void removeAll() {
        registry.getMeters().stream().filter(added::contains).forEach(registry::remove);
    }

    private List<Timer> timers(List<String> names, String description) {
        return names.stream()
                .map(name ->
                        Timer.builder(name).tags(tags).description(description).register(registry))
                .toList();
    }

    private static double waiting(Metered pool) {
        return (double) Math.max(0, pool.totals()[Counters.WAITING]);
    }

    private void count(String name, Tags own, String description, int counter) {
        counter(name, own, null, description, pool -> (double) pool.totals()[counter]);
    }

    private void counter(
            String name, Tags own, @Nullable String unit, String description, ToDoubleFunction<Metered> value) {
        remove(name, own);
        added.add(FunctionCounter.builder(name, pool, value)
                .tags(own)
                .baseUnit(unit)
                .description(description)
                .register(registry));
    }

    private void gauge(String name, @Nullable String unit, String description, ToDoubleFunction<Metered> value) {
        remove(name, tags);
        added.add(Gauge.builder(name, pool, value)
                .tags(tags)
                .baseUnit(unit)
                .description(description)
                .register(registry));
    }

    /** Removes a meter by the identity that it had before the registry's filters, which may rename it or add tags. */
    private void remove(String name, Tags own) {
        registry.removeByPreFilterId(new Meter.Id(name, own, null, null, Meter.Type.OTHER));
    }
}
