package dev.skua.agent.libraries;

import static java.util.Objects.requireNonNull;
import static net.bytebuddy.matcher.ElementMatchers.named;

import dev.skua.agent.jobs.Job;
import dev.skua.agent.jobs.Pool;
import dev.skua.agent.jobs.Tracker;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Probe;

/** Skua's Scheduler, which calls the empty methods of its class {@code AgentHooks} for the agent to fill. */
public final class SkuaPools {
    private static final String HOOKS = "dev.skua.runtime.recording.AgentHooks";
    private static final String SCHEDULER = "dev.skua.runtime.Scheduler";

    private SkuaPools() {}

    public static Library of(Tracker tracker) {
        return new Library(
                "Skua from the release that has the agent",
                Probe.answering(HOOKS, "isOn", arguments -> true),
                Probe.answering(HOOKS, "submitted", arguments -> {
                    Pool pool = tracker.pools.of(
                            requireNonNull(arguments[0]),
                            unused -> new Pool.Facts(Pool.Kind.SKUA, (String) arguments[1], owner -> Pool.NO_SIZE));
                    if (pool == null) {
                        return null;
                    }
                    pool.resize((Integer) requireNonNull(arguments[2]));
                    return tracker.create(pool);
                }),
                // A job may have been submitted during an earlier recording, whose classes are not these.
                Probe.before(HOOKS, named("started"), (type, arguments) -> {
                    if (arguments[0] instanceof Job job) {
                        tracker.start(job);
                    }
                }),
                Probe.before(HOOKS, named("ended"), (type, arguments) -> {
                    if (arguments[0] instanceof Job job) {
                        tracker.end(job);
                    }
                }),
                Probe.around(
                        "dev.skua.runtime.core.JobFuture",
                        named("get"),
                        (future, arguments) -> Futures.ifDone(tracker.joins.awaitSkua())),
                Probe.around(
                        SCHEDULER,
                        named("invoke").or(named("invokeAll")),
                        (pool, arguments) -> Futures.ifDone(tracker.joins.invokeAll())));
    }
}
