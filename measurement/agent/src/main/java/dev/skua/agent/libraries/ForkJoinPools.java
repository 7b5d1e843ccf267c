package dev.skua.agent.libraries;

import static java.util.Objects.requireNonNull;
import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.namedOneOf;

import dev.skua.agent.jobs.Job;
import dev.skua.agent.jobs.Pool;
import dev.skua.agent.jobs.Tracker;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Probe;
import java.util.concurrent.ForkJoinPool;

/** ForkJoinPool. A job is what is submitted to the pool; the tasks that it forks are part of it. */
public final class ForkJoinPools {
    private static final String POOL = "java.util.concurrent.ForkJoinPool";
    private static final String TASK = "java.util.concurrent.ForkJoinTask";

    private ForkJoinPools() {}

    public static Library of(Tracker tracker) {
        return new Library(
                "the ForkJoinPool of Java 17 to 25",
                Probe.before(POOL, namedOneOf("poolSubmit", "externalSubmit"), (pool, arguments) -> {
                    if (!carriesVirtualThreads((ForkJoinPool) pool)) {
                        Probe.Exit unused = ThreadPools.submit(
                                tracker, pool, arguments[arguments.length - 1], ForkJoinPools::describe);
                    }
                }),
                Probe.around(TASK, named("doExec"), (task, arguments) -> {
                    Job job = tracker.startForkJoinTask(task);
                    return job == null ? null : (result, thrown) -> tracker.end(job);
                }),
                Probe.around(
                        POOL,
                        named("invoke"),
                        (pool, arguments) -> Probe.Exit.always(tracker.joins.invoke(requireNonNull(arguments[0])))),
                Probe.around(POOL, named("invokeAll"), (pool, arguments) -> Futures.ifDone(tracker.joins.invokeAll())),
                Probe.around(
                        TASK,
                        namedOneOf("get", "join"),
                        (task, arguments) -> Futures.ifDone(tracker.joins.await(task))));
    }

    /**
     * Whether this pool is the scheduler of virtual threads, which is not recorded: its tasks are not jobs, and the JDK
     * submits to it in places where a thread must not wait for a lock.
     */
    private static boolean carriesVirtualThreads(ForkJoinPool pool) {
        return pool.getFactory().getClass().getName().startsWith("java.lang.VirtualThread");
    }

    private static Pool.Facts describe(Object pool) {
        // A thread from outside may run the first job of the common pool, so that pool is not named after its threads.
        return new Pool.Facts(
                Pool.Kind.FORKJOIN,
                pool == ForkJoinPool.commonPool() ? "ForkJoinPool.commonPool" : null,
                owner -> Math.max(1, ((ForkJoinPool) owner).getParallelism()));
    }
}
