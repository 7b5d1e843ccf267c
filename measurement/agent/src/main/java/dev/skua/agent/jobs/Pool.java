package dev.skua.agent.jobs;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A pool of threads or of connections in the application. */
public final class Pool {
    /** The size of a pool that has no fixed one. */
    public static final int NO_SIZE = 0;

    /** The constants' names are written to recordings in lower case, so they must not change. */
    public enum Kind {
        THREADPOOL,
        /** A ThreadPoolExecutor whose queue has no room. */
        HANDOFF,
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
     * @param queued reads the length of its queue; null unless that is in order and may hold one task several times
     * @param ownThreads how many of its threads never run jobs, as Jetty's acceptors and selectors
     * @param reservedThreads Jetty's setting of that name
     * @param boundsReserveRequests whether Jetty queues no more requests for reserved threads than it may have such threads
     */
    public record Facts(
            Kind kind,
            @Nullable String name,
            ToIntFunction<Object> size,
            @Nullable ToIntFunction<Object> queued,
            int ownThreads,
            int reservedThreads,
            boolean boundsReserveRequests) {
        public Facts(Kind kind, @Nullable String name, ToIntFunction<Object> size) {
            this(kind, name, size, null, 0, 0, false);
        }
    }

    final Facts facts;

    /** Counts from 1. It is the high part of the ids of the pool's jobs. */
    final int index;

    /** The recorded submissions. */
    final AtomicLong count = new AtomicLong();

    /** The number of events written for the pool's jobs, or for the uses of its connections. */
    final LongAdder written = new LongAdder();

    /**
     * How many tasks at the head of the queue were submitted before the agent met the pool. They must not be mistaken
     * for later submissions of the same objects.
     */
    final AtomicInteger backlog = new AtomicInteger();

    /** The jobs that have been submitted and have not started. */
    final Submissions submissions;

    /** The pool's name in UTF-8. {@link Pools} sets it when the first event needs it. */
    volatile byte @Nullable [] name;

    volatile int size;

    Pool(Facts facts, int index, Submissions submissions) {
        this.facts = facts;
        this.index = index;
        this.submissions = submissions;
    }

    /** The job of a task that leaves the queue; null if its submission was not seen. */
    @Nullable
    Job takeJobOf(Object task) {
        return backlog.get() > 0 && backlog.getAndDecrement() > 0 ? null : submissions.take(task);
    }

    /** Updates the size. It is public for libraries that report the size with each job, as Skua does. */
    public void resize(int newSize) {
        if (size != newSize) {
            size = newSize;
        }
    }
}
