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

    /** A shared placeholder for the queues that a scenario does not use. It stays empty. */
    private static final TaskQueue UNUSED = new TaskQueue();

    final int index;
    final int group;
    final double slowness;
    final ArrivalStream arrivals;

    /**
     * The waiting jobs. A job's stamp is its arrival time. Its tag is the seed of its children if the rules move
     * children, and otherwise the group at which it arrived.
     */
    final TaskQueue jobs = new TaskQueue();

    /** The waiting child tasks, each tagged with its index in {@link Families}. */
    final TaskQueue children;

    /** The queue that thieves take from: {@link #children} or {@link #jobs}, as the rules say. */
    final TaskQueue movable;

    final TaskQueue inFlight;
    final @Nullable ArrivalStream spawns;

    /**
     * When the worker's last task ended. {@link #hasStolen} says whether it has been given another worker's tasks since
     * it last began one.
     */
    double freeSince = -1;

    boolean hasStolen;
    boolean busy;
    double servedArrival;
    double servedStart;
    int servedHome;
    int servedFamily = NO_FAMILY;

    /** When the running task ends or, for an idle worker, when its probe ends. */
    double stepAt = NEVER;

    /**
     * When the stream's next job is released, or {@link #NEVER} if it is due after arrivals have stopped. Kept here to
     * avoid a cache miss on the stream.
     */
    double arrivalAt;

    /**
     * The source of a twin's probe times. Null in other simulations, which draw them as they go, since that is faster.
     */
    @Nullable
    ProbeClock probes;

    /** When an idle twin worker's probe is due. A stall may put {@link #stepAt} later. */
    double probeTick;

    int probeTarget;
    int misses;

    /** The worker's load since {@link #bookedAt}, the time up to which the statistics have counted it. */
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

    /** The load that the steal rules see: the tasks in {@link #movable}, plus the running one. */
    int load() {
        return movable.size() + (busy ? 1 : 0);
    }

    /** The number of jobs that count against the capacity, including stolen ones that are still in transit. */
    int held() {
        return jobLoad() + (movable == jobs ? inFlight.size() : 0);
    }

    boolean awaitsTransfer() {
        return landsAt != NEVER;
    }
}
