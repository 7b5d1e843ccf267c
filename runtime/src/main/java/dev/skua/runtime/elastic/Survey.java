package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One look of the watcher at all the threads. It marks the workers that are stalled, and counts what it sees. */
final class Survey {
    /** The blocked threads that get a stand-in. */
    int blocked;
    /** Those of them that are leaves, as {@link Demand} defines it. */
    int leaves;
    /** Those of them that have run since the look before. */
    int latelyBlocked;
    /** The threads that took a system call or more to judge. */
    int examined;
    /** Whether a job was newly found waiting for its own children. */
    boolean foundParent;

    private final Pool pool;
    private final long now;
    /** The threads that compute, search or are in line for a core. */
    private int running;

    Survey(Pool pool, Collection<Vitals> threads, long now, long standstillNanos) {
        this.pool = pool;
        this.now = now;
        running = pool.idle.searching();
        List<Vitals> found = new ArrayList<>();
        Set<Worker> robbed = new HashSet<>();
        for (Vitals vitals : threads) {
            Worker worker = vitals.worker;
            Worker victim = worker.isBusy() || worker.isBlocked() ? worker.robbed() : null;
            if (victim != null) {
                robbed.add(victim);
            }
            if (!worker.isBusy()) {
                vitals.forget();
            } else if (isBlocked(vitals)) {
                // Those that have a stand-in keep it, and so are counted first.
                found.add(worker.isStalled() ? 0 : found.size(), vitals);
            }
        }
        LockWaits lockWaits = new LockWaits(standstillNanos);
        for (Vitals vitals : found) {
            if (lockWaits.admits(vitals)) {
                count(vitals, robbed.contains(vitals.worker));
            }
        }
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

    private void count(Vitals vitals, boolean hasChildRunning) {
        Worker worker = vitals.worker;
        blocked++;
        latelyBlocked += vitals.hasRun() ? 1 : 0;
        if (hasChildRunning || worker.tasksOfPresentJob() > 0) {
            vitals.leafSinceNanos = now;
        }
        leaves += now - vitals.leafSinceNanos >= Vitals.VERDICT_NANOS ? 1 : 0;
        if (!worker.isStalled() && pool.idle.stall(worker)) {
            foundParent |= vitals.waitsForItsChildren();
            pool.signals.afterBlock(worker);
        }
    }
}
