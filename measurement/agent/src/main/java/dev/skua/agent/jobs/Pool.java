package dev.skua.agent.jobs;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A pool of threads or of connections in the application. */
public final class Pool {
    /** The size of a pool that has no fixed one. */
    public static final int NO_SIZE = 0;

    /** In lower case, these are a stored format. */
    public enum Kind {
        THREADPOOL,
        FORKJOIN,
        SKUA,
        TOMCAT,
        JETTY,
        VIRTUAL,
        HIKARI
    }

    /**
     * What a library says of one of its pools.
     *
     * @param name null if the pool is to be named after its threads
     * @param size reads the present size from the library's object
     * @param ownThreads how many of its threads never run jobs, as Jetty's acceptors and selectors
     * @param reservedThreads Jetty's setting of that name
     * @param boundsReserveRequests whether Jetty queues no more requests for reserved threads than it may have such threads
     */
    public record Facts(
            Kind kind,
            @Nullable String name,
            ToIntFunction<Object> size,
            int ownThreads,
            int reservedThreads,
            boolean boundsReserveRequests) {
        public Facts(Kind kind, @Nullable String name, ToIntFunction<Object> size) {
            this(kind, name, size, 0, 0, false);
        }
    }

    final Facts facts;

    /** Counts from 1. It is the high part of the ids of the pool's jobs. */
    final int index;

    /** The recorded submissions; for connections, the recorded uses. */
    final AtomicLong count = new AtomicLong();

    /** The jobs that have been submitted and have not started. */
    final Submissions submissions;

    /** In UTF-8. {@link Pools} sets it when the first event needs it. */
    volatile byte @Nullable [] name;

    volatile int size;

    Pool(Facts facts, int index, Submissions submissions) {
        this.facts = facts;
        this.index = index;
        this.submissions = submissions;
    }

    /** For a library that tells the size with each job. */
    public void resize(int newSize) {
        if (size != newSize) {
            size = newSize;
        }
    }
}
