package dev.skua.agent.libraries;

import static net.bytebuddy.matcher.ElementMatchers.namedOneOf;

import dev.skua.agent.jobs.Pool;
import dev.skua.agent.jobs.Tracker;
import dev.skua.agent.weaving.Access;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Probe;
import java.util.ArrayList;
import java.util.List;

/**
 * Tomcat. Its pool is a copy of the JDK's, with a queue that lets it grow to {@code maxThreads} before any job waits. Its
 * acceptor and its poller are no threads of that pool.
 */
public final class Tomcat {
    static final String POOL = "org.apache.tomcat.util.threads.ThreadPoolExecutor";

    private Tomcat() {}

    public static Library of(Tracker tracker, Access access) {
        List<Probe> probes = new ArrayList<>(ThreadPools.shared(
                POOL,
                tracker,
                executor ->
                        new Pool.Facts(Pool.Kind.TOMCAT, null, owner -> access.number(owner, "getMaximumPoolSize"))));
        // Earlier versions extend the JDK's class, and lack this method.
        probes.add(Probe.requiring(POOL, "runWorker"));
        probes.add(Probe.before(
                "org.apache.catalina.connector.CoyoteAdapter",
                namedOneOf("service"),
                (adapter, arguments) -> tracker.beginRequest()));
        return new Library("Tomcat 9.0.52 to 11", probes);
    }
}
