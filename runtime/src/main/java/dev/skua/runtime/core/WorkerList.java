package dev.skua.runtime.core;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A list of workers, the latest to be added first. It is linked through its members, so that it works on a full heap.
 * It is changed under the lock of {@link IdleWorkers}, and any thread may walk it without. A walk meets every worker
 * that stays in its place meanwhile, and may meet some twice.
 */
final class WorkerList {
    static final class Links {
        private @Nullable Worker newer;
        private volatile @Nullable Worker older;
        private boolean isListed;
    }

    private final Function<Worker, Links> linksOf;
    private volatile @Nullable Worker first;

    WorkerList(Function<Worker, Links> linksOf) {
        this.linksOf = linksOf;
    }

    @Nullable
    Worker first() {
        return first;
    }

    /** The next worker of a walk, which starts again if this one has left the list. */
    @Nullable
    Worker after(Worker worker) {
        Links links = linksOf.apply(worker);
        Worker next = links.older;
        return next == worker ? first : next;
    }

    void addIfAbsent(Worker worker) {
        if (!linksOf.apply(worker).isListed) {
            moveToFront(worker);
        }
    }

    /** Puts the worker first, whether or not it was in the list. */
    void moveToFront(Worker worker) {
        if (first == worker) {
            return;
        }
        remove(worker);
        Links links = linksOf.apply(worker);
        Worker second = first;
        if (second != null) {
            linksOf.apply(second).newer = worker;
        }
        links.isListed = true;
        links.older = second;
        first = worker;
    }

    /** Does nothing for a worker that is not in the list. */
    void remove(Worker worker) {
        Links links = linksOf.apply(worker);
        if (!links.isListed) {
            return;
        }
        Worker older = links.older;
        if (older != null) {
            linksOf.apply(older).newer = links.newer;
        }
        if (links.newer != null) {
            linksOf.apply(links.newer).older = older;
        } else {
            first = older;
        }
        links.isListed = false;
        links.newer = null;
        links.older = worker; // A link to itself tells a walk that it has left.
    }
}
