package dev.skua.runtime.recording;

import org.jspecify.annotations.Nullable;

/**
 * The methods that the agent of {@code skua record} instruments while it records. Until then they do nothing and cost
 * nothing. The agent of any release may meet the library of any other, so their names and their parameters stay as they
 * are.
 */
@SuppressWarnings("UnusedVariable") // The agent reads the parameters.
final class AgentHooks {
    private AgentHooks() {}

    static boolean isOn() {
        return false;
    }

    /** The agent's object for a job that is submitted now, if it follows the job. */
    static @Nullable Object submitted(Object pool, String name, int workers) {
        return null;
    }

    static void started(Object job) {}

    static void ended(Object job) {}
}
