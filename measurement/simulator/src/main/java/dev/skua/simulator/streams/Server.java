package dev.skua.simulator.streams;

import dev.skua.experiment.events.TaskQueue;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.runtime.policy.ProbeClock;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.Schedule;
import org.jspecify.annotations.Nullable;

/** A simulated worker. */
final class Server {
    static final double NEVER = Double.POSITIVE_INFINITY;
    static final int NO_FAMILY = -1;

    /** Stands for the queues that a scenario has no use for, and stays empty. */
    private static final TaskQueue UNUSED = new TaskQueue();

    final int index;
    final int group;
    final double slowness;
    final ArrivalStream arrivals;

    /** Stamped with their arrival, and tagged with the seed of their children, or else with their home. */
    final TaskQueue jobs = new TaskQueue();

    /** Tagged with their family. */
    final TaskQueue children;

    /** Whichever of the two the rules move. */
    final TaskQueue movable;

    final TaskQueue inFlight;
    final @Nullable ArrivalStream spawns;

    /** When its last task ended, and whether it has stolen since one began. */
    double freeSince = -1;

    boolean hasStolen;
    boolean busy;
    double servedArrival;
    double servedStart;
    int servedHome;
    int servedFamily = NO_FAMILY;

    /** When the task in service ends or, for an idle worker, its probe does. */
    double stepAt = NEVER;

    /** When the next job of the stream is released, unless that is past the horizon. Kept here to spare a cache miss. */
    double arrivalAt;

    /** Times the probes of a twin. Other simulations draw them as they go, which is faster. */
    @Nullable
    ProbeClock probes;

    /** When an idle twin worker's probe is due. A stall may put {@link #stepAt} later. */
    double probeTick;

    int probeTarget;
    int misses;

    /** The load since the time at which it was last booked. */
    int bookedLoad;

    double bookedAt;

    /** The earliest of the timers below, which only some variants use. */
    double extraAt = NEVER;

    double landsAt = NEVER;
    double pushAt = NEVER;
    double rebalanceAt = NEVER;
    double spawnAt = NEVER;
    double busyTime;

    Server(int index, int group, QueueingSystem system, Schedule schedule) {
        this.index = index;
        this.group = group;
        slowness = 1 / system.sites().get(group).speed();
        arrivals = schedule.arrivals(index);
        arrivalAt = arrivals.time();
        children = system.rules().movesChildren() ? new TaskQueue() : UNUSED;
        movable = system.rules().movesChildren() ? children : jobs;
        inFlight = system.rules().transferDelay() > 0 ? new TaskQueue() : UNUSED;
        spawns = system.workload().spawnRate() > 0 ? schedule.spawns(index) : null;
    }

    int jobLoad() {
        return jobs.size() + (busy ? 1 : 0);
    }

    /** The load as the rules count it. */
    int load() {
        return movable.size() + (busy ? 1 : 0);
    }

    /** What counts against the capacity. */
    int held() {
        return jobLoad() + (movable == jobs ? inFlight.size() : 0);
    }

    boolean awaitsTransfer() {
        return landsAt != NEVER;
    }
}
