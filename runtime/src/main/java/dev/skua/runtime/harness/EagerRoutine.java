package dev.skua.runtime.harness;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Routine;
import dev.skua.runtime.core.Thief;
import dev.skua.runtime.core.Worker;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * An eager worker that makes its own arrivals. It searches and is woken as the library's workers are, but measures the
 * policy alone: only a worker with nothing to do steals.
 */
final class EagerRoutine implements Routine, WorkerPort {
    private final Worker worker;
    private final ArrivalSource source;
    private final Thief thief;

    EagerRoutine(Worker worker, ArrivalSource source) {
        this.worker = worker;
        this.source = source;
        thief = new Thief(worker);
    }

    @Override
    public @Nullable Runnable next() {
        Runnable task = takeOwn();
        if (task == null) {
            attend();
            task = takeOwn();
        }
        return task != null ? task : thief.steal();
    }

    private @Nullable Runnable takeOwn() {
        Runnable task = worker.takeFork();
        task = task != null ? task : worker.jobs.take();
        return task != null ? task : thief.poll(worker.injector);
    }

    @Override
    public @Nullable Runnable search() {
        return thief.search(this);
    }

    @Override
    public boolean sleep() {
        long delay = attend();
        if (!worker.jobs.isEmpty()) {
            worker.pool.idle.wake(worker);
        } else if (worker.isIdle()) {
            source.awaitArrival(delay);
        }
        return true;
    }

    @Override
    public void submit(Runnable job) {
        worker.jobs.push(job);
        if (worker.pool.registry.victims().groups() > 1 && worker.isBusy() && worker.pool.idle.wantsWake()) {
            wakeNearest();
        }
        worker.signal();
    }

    /**
     * Wakes one of the nearest idle workers. The library would wake the latest to go idle, but where groups differ in
     * speed, it matters which worker does the job.
     */
    private void wakeNearest() {
        Pool pool = worker.pool;
        if (pool.settings.rules().toSteal(worker.waiting() + 1) == 0) {
            return;
        }
        int home = pool.registry.victims().groupOf(worker.index);
        int workers = pool.settings.workers();
        Worker nearest = null;
        int least = Integer.MAX_VALUE;
        int alike = 0;
        for (int other = 0; other < workers; other++) {
            Worker candidate = pool.registry.fixed(other);
            int distance = pool.registry
                    .victims()
                    .distance(home, pool.registry.victims().groupOf(other));
            if (candidate.isIdle() && distance <= least) {
                alike = distance < least ? 1 : alike + 1;
                least = distance;
                nearest = ThreadLocalRandom.current().nextInt(alike) == 0 ? candidate : nearest;
            }
        }
        if (nearest != null) {
            pool.idle.wake(nearest);
        }
    }

    @Override
    public int waitingJobs() {
        return worker.waitingJobs();
    }

    @Override
    public long attend() {
        return source.release(this);
    }
}
