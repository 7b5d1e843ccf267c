package dev.skua.runtime;

import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.queue.JobDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Moves tasks between stations for a paced worker: steals, pushes and rebalancing, of jobs or of children, at once or after
 * a delay. Tasks always leave a deque by a steal. Since only an owner may push, those for another worker, and those that
 * travel, go as a parcel, and a station has room for one.
 */
final class Courier {
    record Parcel(List<Runnable> jobs, List<Task<?>> children, long dueNanos) {}

    /** Holds a station's place while a parcel is packed. */
    private static final Parcel PROMISED = new Parcel(List.of(), List.of(), 0);

    private final Station home;
    private final StealRules rules;
    private final Thief thief;
    private final LongSupplier delayNanos;
    private final JobDeque<Runnable> packing = new JobDeque<>(16);
    private final Consumer<Task<?>> keepChild;

    Courier(Worker worker, Station home, Thief thief, LongSupplier delayNanos) {

        this.home = home;
        this.thief = thief;
        this.delayNanos = delayNanos;
        rules = worker.pool.rules;
        keepChild = worker.forks::push; // Nobody joins a child, so it may go straight to the thief's forks.
    }

    /** The load as the rules count it. */
    int load(Station station) {
        return (rules.movesChildren() ? station.forks.size() : station.jobs.size() + station.inbox.size())
                + (station.serving ? 1 : 0);
    }

    static boolean isIdle(Station station) {
        return !station.serving && station.waiting() == 0 && station.incoming.get() == null;
    }

    /** Takes tasks from the other station, or gives them if the count is negative, and says whether any moved. */
    boolean exchange(Station other, int count) {
        if (count > 0 && rules.transferDelay() == 0) {
            return rules.movesChildren()
                    ? thief.count(other, other.forks.steal(count, keepChild))
                    : thief.rob(other, count);
        }
        return thief.count(other, count == 0 ? 0 : count > 0 ? send(other, home, count) : send(home, other, -count));
    }

    private int send(Station from, Station to, int most) {
        if (!to.incoming.compareAndSet(null, PROMISED)) {
            return 0;
        }
        List<Task<?>> children = new ArrayList<>();
        int outcome =
                rules.movesChildren() ? from.forks.steal(most, children::add) : from.jobs.stealInto(packing, most);
        List<Runnable> jobs = new ArrayList<>();
        for (Runnable job = packing.take(); job != null; job = packing.take()) {
            jobs.add(job);
        }
        to.incoming.set(outcome > 0 ? new Parcel(jobs, children, System.nanoTime() + delayNanos.getAsLong()) : null);
        if (to != home) {
            to.seat.unpark();
        }
        return outcome;
    }

    /** Unpacks a parcel that has come, and returns the nanoseconds until one that is on its way does. */
    @SuppressWarnings("ReferenceEquality")
    long collect() {
        Parcel parcel = home.incoming.get();
        if (parcel == null || parcel == PROMISED) {
            return ArrivalSource.NEVER;
        }
        long left = parcel.dueNanos() - System.nanoTime();
        if (left > 0) {
            return left;
        }
        parcel.jobs().forEach(home.jobs::push);
        parcel.children().forEach(keepChild);
        home.incoming.set(null);
        return ArrivalSource.NEVER;
    }
}
