package dev.skua.runtime.core;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Keeps jobs that wait for an earlier job from using up the threads before that job has started. While the pool is short
 * of threads, a worker takes only from the sources that have the fewest blocked tasks.
 *
 * <p>This rule approximates taking the oldest job, which would need a timestamp on every job. Each source is in the
 * order of submission, so the oldest job of all is at the head of one. The jobs that were taken from there are older
 * still, and wait only for jobs that have started, so they finish and that source's count falls. Meanwhile no other
 * source gets more than one blocked job ahead of it.
 *
 * <p>Jobs that each submit the next and then wait would each be a new source. So the blocked ancestors of a source's
 * tasks count too, once they are more than a quarter of the threads; fewer are taken for a tree that needs its children.
 *
 * <p>A source must not starve either. Once the preferred sources have given as many tasks as they held, every blocked
 * task is <em>forgiven</em>, and counts no more.
 */
final class Throttle {
    private final Worker worker;
    private final Pool pool;
    private final Thief thief;
    /** The sources that have a task. It is empty between two calls. */
    private final List<Source> sources = new ArrayList<>();

    private int fewestBlocked;

    Throttle(Worker worker, Thief thief) {
        this.worker = worker;
        this.thief = thief;
        pool = worker.pool;
    }

    /** Whether some source that has a task is held back. If so, {@link #allows} and {@link #next} say which are not. */
    boolean holdsBack() {
        if (pool.sharedInjector == null || !pool.idle.isShortOfThreads()) {
            return false;
        }
        try {
            findSources();
            fewestBlocked = Integer.MAX_VALUE;
            for (Source source : sources) {
                fewestBlocked = Math.min(fewestBlocked, source.unforgiven());
            }
            boolean holdsAny = false;
            long allowedTasks = 0;
            for (Source source : sources) {
                holdsAny |= !allows(source);
                allowedTasks += allows(source) ? waitingIn(source) : 0;
            }
            if (!holdsAny) {
                return false;
            }
            if (pool.tasksUntilForgiveness <= 0) {
                pool.tasksUntilForgiveness = allowedTasks + 1;
            }
            if (--pool.tasksUntilForgiveness > 0) {
                return true;
            }
            for (Source source : sources) {
                source.forgiven = source.blocked + source.ancestors;
            }
            return false;
        } finally {
            sources.clear();
        }
    }

    boolean allows(Source source) {
        return source.unforgiven() <= fewestBlocked;
    }

    /** A task from one at random of the sources that are not held back, or null if others have taken them all. */
    @Nullable
    Runnable next() {
        try {
            findSources();
            Runnable task = null;
            while (task == null && !sources.isEmpty()) {
                Source drawn = sources.remove(ThreadLocalRandom.current().nextInt(sources.size()));
                task = allows(drawn) ? takeFrom(drawn) : null;
            }
            return task;
        } finally {
            sources.clear();
        }
    }

    private void findSources() {
        addIfNotEmpty(pool.injectorSource);
        for (DisplacedJobs.Batch batch : pool.displaced.batches) {
            addIfNotEmpty(batch.source);
        }
        for (Worker each = pool.idle.awake.first(); each != null; each = pool.idle.awake.after(each)) {
            addIfNotEmpty(each.source);
        }
    }

    private void addIfNotEmpty(Source source) {
        if (waitingIn(source) > 0) {
            int depth = source.owner == null || source.owner.tasksOfPresentJob() == 0 ? 0 : source.owner.depth();
            source.ancestors = Math.max(0, depth - pool.idle.maxThreads() / 4);
            sources.add(source);
        }
    }

    private long waitingIn(Source source) {
        if (source.owner != null) {
            return (long) source.owner.jobs.size() + source.owner.forks.size();
        }
        return source.displaced != null ? source.displaced.size() : worker.injector.size();
    }

    /** Tries until the source is empty, since a task that another taker has won says nothing of the next. */
    private @Nullable Runnable takeFrom(Source source) {
        Runnable task = null;
        while (task == null && waitingIn(source) > 0) {
            if (source.owner != null) {
                task = source.owner == worker ? worker.jobs.take() : thief.takeOne(source.owner);
            } else {
                task = source.displaced != null ? source.displaced.stealOne() : thief.poll(worker.injector);
            }
            if (task == null) {
                Thread.yield();
            }
        }
        worker.takesFrom(source);
        return task;
    }
}
