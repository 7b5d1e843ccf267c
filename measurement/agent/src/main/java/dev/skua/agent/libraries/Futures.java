package dev.skua.agent.libraries;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.namedOneOf;

import dev.skua.agent.jobs.Joins;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Probe;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The futures and the latch of the JDK, through which one job waits for another. */
public final class Futures {
    private Futures() {}

    public static Library of(Joins joins) {
        List<Probe> probes = new ArrayList<>();
        add(probes, joins, "FutureTask", "finishCompletion", "get");
        add(probes, joins, "CompletableFuture", "postComplete", "get", "join");
        add(probes, joins, "CountDownLatch", "countDown", "await");
        probes.add(Probe.around(
                "java.util.concurrent.AbstractExecutorService",
                named("invokeAll"),
                (executor, arguments) -> ifDone(joins.invokeAll())));
        return new Library("the futures of Java 17 to 25", probes);
    }

    private static void add(List<Probe> probes, Joins joins, String simpleName, String signal, String... waits) {
        String className = "java.util.concurrent." + simpleName;
        probes.add(Probe.before(className, named(signal), (self, arguments) -> joins.signal(self)));
        probes.add(Probe.around(className, namedOneOf(waits), (self, arguments) -> ifDone(joins.await(self))));
    }

    /** Runs the action unless the waiter has given up, since then its wait did not depend on the job's end. */
    static Probe.@Nullable Exit ifDone(@Nullable Runnable action) {
        return action == null
                ? null
                : (result, thrown) -> {
                    if (!(thrown instanceof TimeoutException
                            || thrown instanceof InterruptedException
                            || thrown instanceof CancellationException)) {
                        action.run();
                    }
                };
    }
}
