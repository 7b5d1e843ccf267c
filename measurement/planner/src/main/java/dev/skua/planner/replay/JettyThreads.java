package dev.skua.planner.replay;

import dev.skua.workloads.Recording;

/** How Jetty divides its {@code maxThreads}, on a host with so many cores. */
public record JettyThreads(Recording.Server server, int cores) {
    /** Jetty's default is a reserved thread for so many threads, up to one for each core, rounded up to a power of two. */
    private static final int THREADS_FOR_ONE_RESERVED = 8;

    int reserved(int maxThreads) {
        int wanted = Math.min(cores, maxThreads / THREADS_FOR_ONE_RESERVED);
        return server.reservedThreads() >= 0
                ? server.reservedThreads()
                : wanted <= 1 ? 1 : Integer.highestOneBit(2 * wanted - 1);
    }

    /** Jetty does not start unless a thread is left beside its own and the reserved ones. */
    boolean startsWith(int maxThreads) {
        return maxThreads > server.ownThreads() + reserved(maxThreads);
    }
}
