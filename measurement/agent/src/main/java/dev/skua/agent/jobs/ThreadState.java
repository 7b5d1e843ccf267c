package dev.skua.agent.jobs;

import org.jspecify.annotations.Nullable;

/** What the agent keeps for one thread of the application. That thread writes it, and the {@link Sampler} reads it. */
final class ThreadState {
    /**
     * How long a reading of the CPU time is reused, since each costs a system call. The thread is assumed to run
     * throughout.
     */
    private static final long FRESH_NANOS = 50_000;

    /** The innermost job that the thread is running. */
    @Nullable
    Job job;

    boolean waitsForConnection;

    private long cpuNanos = -1;
    private long askedAt;

    /** The thread's CPU time, or a negative number if it is not known, as on a virtual thread. */
    long cpuNanos(long now) {
        if (cpuNanos < 0 || now - askedAt > FRESH_NANOS) {
            cpuNanos = Threads.cpuNanos();
            askedAt = now;
        }
        return cpuNanos < 0 ? -1 : cpuNanos + now - askedAt;
    }
}
