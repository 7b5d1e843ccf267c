package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One look of the watcher at all the threads. It marks the workers that are blocked, and counts what it sees.
 *
 * <p>A <em>leaf</em> is a blocked job that has no child waiting or running in the pool, and so waits for something
 * else. Only leaves show that more threads would get more done.
 *
 * <p>A thread that goes from one short wait to the next is often caught awake. So a thread that was counted at the last
 * look counts until it has been seen awake twice in a row.
 */
final class Survey {
    /** The threads that took more than a reading of their CPU time to judge. */
    int examined;
    /** Whether a job was newly found waiting for its own children. */
    boolean foundParent;

    private final Pool pool;
    private final long now;
    /** The threads that compute, search or are in line for a core. */
    private int running;
    /** The leaves, and their ancestors that wait unannounced. */
    private final Set<Worker> needed = new HashSet<>();
    /**
     * As {@link #needed}, but only for the leaves that have run since the look before, and so go from one short wait to
     * the next.
     */
    private final Set<Worker> neededBriefly = new HashSet<>();

    /**
     * Makes the look. {@code standstillNanos} is the time since the last look if no task has ended in it while tasks
     * waited, and otherwise 0.
     */
    Survey(Pool pool, Collection<Vitals> threads, LockWaits lockWaits, long now, long standstillNanos) {
        this.pool = pool;
        this.now = now;
        running = pool.idle.searching();
        List<Vitals> blocked = new ArrayList<>();
        List<Vitals> betweenWaits = new ArrayList<>();
        boolean allWantLocks = true;
        for (Vitals vitals : threads) {
            Worker worker = vitals.worker;
            if (!worker.isBusy()) {
                vitals.forget();
                allWantLocks &= !worker.isBlocked();
                continue;
            }
            if (isBlocked(vitals)) {
                // Workers that are marked already keep their spares, and so are counted first.
                blocked.add(worker.isFoundBlocked() ? 0 : blocked.size(), vitals);
            } else if (vitals.wasNeeded && vitals.lock() == null && !vitals.hasResumed()) {
                betweenWaits.add(vitals);
            }
            allWantLocks &= vitals.lock() != null;
        }
        lockWaits.begin(standstillNanos, running > 0, allWantLocks);
        List<Vitals> admitted = new ArrayList<>();
        for (Vitals vitals : blocked) {
            if (lockWaits.admits(vitals)) {
                admitted.add(vitals);
            } else if (vitals.worker.isFoundBlocked()) {
                pool.idle.unmarkBlocked(vitals.worker);
            }
        }
        countLeaves(threads, admitted, betweenWaits);
        for (Vitals vitals : admitted) {
            markBlocked(vitals);
        }
    }

    /** How many threads the leaves hold, with the jobs that wait for them. */
    int needed() {
        return needed.size();
    }

    /** The part of {@link #needed} that is for leaves whose waits are short. */
    int neededBriefly() {
        return neededBriefly.size();
    }

    /** Whether fewer threads run than the pool has workers. */
    boolean hasIdleCores() {
        return running < pool.idle.size();
    }

    private boolean isBlocked(Vitals vitals) {
        examined += vitals.look(now) ? 1 : 0;
        running += vitals.isWaiting() ? 0 : 1;
        if (vitals.worker.isFoundBlocked() && vitals.hasResumed()) {
            pool.idle.unmarkBlocked(vitals.worker);
        }
        return vitals.isBlocked();
    }

    /**
     * Reads who is whose parent in a pass of its own, which makes no system call and takes no lock. Examining a hundred
     * threads takes as long as a short job, and threads that changed roles meanwhile would be missed or counted as one.
     */
    private void countLeaves(Collection<Vitals> threads, List<Vitals> blocked, List<Vitals> betweenWaits) {
        Set<Worker> parents = new HashSet<>();
        for (Vitals vitals : threads) {
            Worker parent = vitals.worker.parent();
            if (parent != null) {
                parents.add(parent);
            }
        }
        for (Vitals vitals : blocked) {
            countIfLeaf(vitals, parents);
        }
        for (Vitals vitals : betweenWaits) {
            countIfLeaf(vitals, parents);
        }
        for (Vitals vitals : threads) {
            vitals.wasNeeded = needed.contains(vitals.worker);
        }
    }

    private void countIfLeaf(Vitals vitals, Set<Worker> parents) {
        if (parents.contains(vitals.worker) || vitals.worker.tasksOfPresentJob() > 0) {
            vitals.leafSinceNanos = now;
        } else if (now - vitals.leafSinceNanos >= Vitals.VERDICT_NANOS) {
            addWithAncestors(vitals.worker, needed);
            if (vitals.hasRun()) {
                addWithAncestors(vitals.worker, neededBriefly);
            }
        }
    }

    private static void addWithAncestors(Worker leaf, Set<Worker> workers) {
        Worker each = leaf;
        while (each != null && each.isBusy() && workers.add(each)) {
            each = each.parent();
        }
    }

    private void markBlocked(Vitals vitals) {
        Worker worker = vitals.worker;
        if (!worker.isFoundBlocked() && pool.idle.markBlocked(worker)) {
            foundParent |= vitals.waitsForItsChildren();
            pool.signals.afterBlock(worker);
        }
    }
}
