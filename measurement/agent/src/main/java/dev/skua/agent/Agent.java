package dev.skua.agent;

import java.lang.instrument.Instrumentation;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The agent's entry point, and the only one of its classes that the application's class loader loads. Each recording runs
 * in a class loader of its own, which the collector can take afterwards.
 */
public final class Agent {
    /** The prefix of the agent options that {@code skua record} passes. The folder of a {@link Control} follows it. */
    static final String CONTROL = "control=";

    private Agent() {}

    public static void premain(@Nullable String options, Instrumentation instrumentation) {
        agentmain(options, instrumentation);
    }

    /** Throws nothing, since that would end a JVM that is starting. */
    public static void agentmain(@Nullable String options, Instrumentation instrumentation) {
        try {
            String given = options == null ? "" : options;
            // The JVM keeps this class from its first agent, but a later recording may come from another release.
            URL jar = given.startsWith(CONTROL)
                    ? Path.of(Files.readString(Path.of(given.substring(CONTROL.length()), "jar")))
                            .toUri()
                            .toURL()
                    : Agent.class.getProtectionDomain().getCodeSource().getLocation();
            new URLClassLoader("skua-agent", new URL[] {jar}, ClassLoader.getPlatformClassLoader())
                    .loadClass("dev.skua.agent.Session")
                    .getMethod("start", String.class, Instrumentation.class)
                    .invoke(null, given, instrumentation);
        } catch (Throwable failure) {
            System.err.println("skua-agent: nothing is recorded: " + failure);
        }
    }
}
