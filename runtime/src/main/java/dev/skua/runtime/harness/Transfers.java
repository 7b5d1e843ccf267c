package dev.skua.runtime.harness;

import dev.skua.runtime.core.Fork;
import dev.skua.runtime.core.Thief;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.queue.JobDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Moves tasks between workers for a paced worker: steals, pushes and rebalancing, of jobs or of children, at once or
 * after a delay. Tasks always leave a deque by a steal. Only a deque's owner may push on it, so tasks for another
 * worker, and tasks that arrive after a delay, are handed over in a {@link Parcel}. At most one parcel is on its way to
 * each worker.
 */
final class Transfers {
    record Parcel(List<Runnable> jobs, List<Fork<?>> children, long dueNanos) {}

    /** Reserves a worker's {@link Peer#incoming} while the sender fills the real parcel. */
    private static final Parcel PROMISED = new Parcel(List.of(), List.of(), 0);

    private final Worker worker;
    private final int home;
    private final StealRules rules;
    private final List<Peer> peers;
    private final Thief thief;
    private final LongSupplier delayNanos;
    private final JobDeque<Runnable> packing = new JobDeque<>(16);
    private final Consumer<Fork<?>> keepChild;

    Transfers(Worker worker, StealRules rules, List<Peer> peers, LongSupplier delayNanos) {
        this.worker = worker;
        this.rules = rules;
        this.peers = peers;
        this.delayNanos = delayNanos;
        home = worker.index;
        thief = new Thief(worker);
        keepChild = worker.forks::push;
    }

    private Worker queues(int index) {
        return worker.pool.registry.fixed(index);
    }

    /** The load as the rules count it. */
    int load(int index) {
        Worker queues = queues(index);
        return (rules.movesChildren() ? queues.forks.size() : queues.waitingJobs())
                + (peers.get(index).serving ? 1 : 0);
    }

    boolean isIdle(int index) {
        Peer peer = peers.get(index);
        return !peer.serving && queues(index).waiting() == 0 && peer.incoming.get() == null;
    }

    /** Takes tasks from the other worker, or gives them if the count is negative, and says whether any moved. */
    boolean exchange(int other, int count) {
        int outcome = 0;
        if (count > 0 && rules.transferDelay() == 0) {
            outcome = rules.movesChildren() ? queues(other).forks.steal(count, keepChild) : stealJobs(other, count);
        } else if (count != 0) {
            outcome = count > 0 ? send(other, home, count) : send(home, other, -count);
        }
        thief.count(queues(other), outcome);
        return outcome > 0;
    }

    /** Counts a try that found nobody to ask. */
    void miss() {
        thief.count(worker, 0);
    }

    private int stealJobs(int victim, int most) {
        int outcome = queues(victim).jobs.stealInto(worker.jobs, most);
        return outcome != 0 ? outcome : takeInjected(victim, most);
    }

    /**
     * Moves jobs from a worker's injector to this one's deque. The models have one queue per worker, and a paced job
     * never waits for another job.
     */
    int takeInjected(int holder, int most) {
        for (int moved = 0; moved < most; moved++) {
            Runnable job = thief.poll(queues(holder).injector);
            if (job == null) {
                return moved;
            }
            worker.adopt(job);
        }
        return most;
    }

    private int send(int from, int to, int most) {
        Peer receiver = peers.get(to);
        if (!receiver.incoming.compareAndSet(null, PROMISED)) {
            return 0;
        }
        List<Fork<?>> children = new ArrayList<>();
        int outcome = rules.movesChildren()
                ? queues(from).forks.steal(most, children::add)
                : queues(from).jobs.stealInto(packing, most);
        List<Runnable> jobs = new ArrayList<>();
        for (Runnable job = packing.take(); job != null; job = packing.take()) {
            jobs.add(job);
        }
        receiver.incoming.set(
                outcome > 0 ? new Parcel(jobs, children, System.nanoTime() + delayNanos.getAsLong()) : null);
        if (to != home) {
            queues(to).unpark();
        }
        return outcome;
    }

    /** Unpacks a parcel that has come, and returns the nanoseconds until one that is on its way does. */
    @SuppressWarnings("ReferenceEquality")
    long collect() {
        Parcel parcel = peers.get(home).incoming.get();
        if (parcel == null || parcel == PROMISED) {
            return ArrivalSource.NEVER;
        }
        long left = parcel.dueNanos() - System.nanoTime();
        if (left > 0) {
            return left;
        }
        parcel.jobs().forEach(worker::adopt);
        parcel.children().forEach(keepChild);
        peers.get(home).incoming.set(null);
        return ArrivalSource.NEVER;
    }
}
