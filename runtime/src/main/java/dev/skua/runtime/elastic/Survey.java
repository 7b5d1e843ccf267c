package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One look of the watcher at all the threads. It marks the workers that are stalled, and counts what it sees.
 *
 * <p>A <em>leaf</em> is a blocked job that has no child waiting or running in the pool, and so waits for something else.
 * Only leaves show that more threads would get more done.
 */
final class Survey {
    /** The leaves that have run since the look before, and so go from one short wait to the next. */
    int briefLeaves;
    /** The threads that took more than a reading of their CPU time to judge. */
    int examined;
    /** Whether a job was newly found waiting for its own children. */
    boolean foundParent;

    private final Pool pool;
    private final long now;
    /** The threads that compute, search or are in line for a core. */
    private int running;
    /** The workers whose job has a child running on another. */
    private final Set<Worker> parents = new HashSet<>();
    /** The leaves, and their ancestors that wait unannounced. */
    private final Set<Worker> needed = new HashSet<>();

    /** Takes the time since the last look if no task has ended in it while tasks waited, and otherwise 0. */
    Survey(Pool pool, Collection<Vitals> threads, LockWaits lockWaits, long now, long standstillNanos) {
        this.pool = pool;
        this.now = now;
        running = pool.idle.searching();
        List<Vitals> blocked = new ArrayList<>();
        boolean allWantLocks = true;
        for (Vitals vitals : threads) {
            Worker worker = vitals.worker;
            Worker parent = worker.parent();
            if (parent != null) {
                parents.add(parent);
            }
            if (!worker.isBusy()) {
                vitals.forget();
                allWantLocks &= !worker.isBlocked();
                continue;
            }
            if (isBlocked(vitals)) {
                // Those that have a stand-in keep it, and so are counted first.
                blocked.add(worker.isStalled() ? 0 : blocked.size(), vitals);
            }
            allWantLocks &= vitals.lock() != null;
        }
        lockWaits.begin(standstillNanos, running > 0, allWantLocks);
        for (Vitals vitals : blocked) {
            if (lockWaits.admits(vitals)) {
                stall(vitals);
            } else if (vitals.worker.isStalled()) {
                pool.idle.unstall(vitals.worker);
            }
        }
    }

    /** How many threads the leaves hold, with the jobs that wait for them. */
    int needed() {
        return needed.size();
    }

    /** Whether fewer threads run than the pool has workers. */
    boolean hasIdleCores() {
        return running < pool.idle.size();
    }

    private boolean isBlocked(Vitals vitals) {
        examined += vitals.look(now) ? 1 : 0;
        running += vitals.isWaiting() ? 0 : 1;
        if (vitals.worker.isStalled() && vitals.hasResumed()) {
            pool.idle.unstall(vitals.worker);
        }
        return vitals.isBlocked();
    }

    private void stall(Vitals vitals) {
        Worker worker = vitals.worker;
        if (parents.contains(worker) || worker.tasksOfPresentJob() > 0) {
            vitals.leafSinceNanos = now;
        } else if (now - vitals.leafSinceNanos >= Vitals.VERDICT_NANOS) {
            briefLeaves += vitals.hasRun() ? 1 : 0;
            Worker each = worker;
            while (each != null && each.isBusy() && needed.add(each)) {
                each = each.parent();
            }
        }
        if (!worker.isStalled() && pool.idle.stall(worker)) {
            foundParent |= vitals.waitsForItsChildren();
            pool.signals.afterBlock(worker);
        }
    }
}
