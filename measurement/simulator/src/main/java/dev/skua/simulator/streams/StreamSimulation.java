package dev.skua.simulator.streams;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.HostStalls;
import dev.skua.experiment.JobSink;
import dev.skua.experiment.events.EventTree;
import dev.skua.experiment.events.WorkerSet;
import dev.skua.experiment.result.Timeline;
import dev.skua.experiment.scenario.Handover;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.Activity.Count;
import dev.skua.runtime.policy.ProbeClock;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.Brood;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.Schedule;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A discrete-event simulation of workers that serve streams of jobs. Each worker has one timer in the event tree, set
 * to the earliest of its own events. Handling an event allocates nothing.
 */
final class StreamSimulation {
    interface ArrivalSink {
        void accept(double time, double size);
    }

    private static final double NEVER = Server.NEVER;
    private static final int STEPS_PER_LOOK = 1 << 16;

    private final QueueingSystem system;
    private final StealRules rules;
    private final Victims victims;
    private final Server[] servers;
    private final EventTree events;
    private final Randomness random;
    private final JobSink sink;
    private final HostStalls stalls;
    private final Activity activity;
    private final Families families = new Families();
    private final Brood brood;
    private final WorkerSet idle;
    private final WorkerSet robbable;
    private final IntUnaryOperator loadOf;
    private final boolean eager;
    private final Handover handover;
    private final boolean hasExtras;
    /**
     * Whether arrivals at a busy worker are handled lazily. If such an arrival triggers nothing, it needs no event:
     * {@link #current} queues it when the worker's state is next read.
     */
    private final boolean defersArrivals;

    private final boolean[] probes;
    private @Nullable Timeline timeline;
    private ArrivalSink arrivalSink = (time, size) -> {};
    private double horizon = NEVER;
    private double now;

    /** The jobs that have arrived and not started. */
    private long waiting;

    private int busyServers;
    private int flights;

    /** During {@link #runOut}, the number of workers at which more jobs will arrive. */
    private int streams;

    StreamSimulation(QueueingSystem system, int workers, int replication, JobSink sink) {
        this(system, workers, replication, 0, false, HostStalls.NONE, sink);
    }

    /**
     * Creates the twin of a live run: a simulation that times its probes as a live run does, and replays its stalls.
     */
    static StreamSimulation twin(
            QueueingSystem system, int workers, int replication, int attempt, HostStalls stalls, JobSink sink) {
        return new StreamSimulation(system, workers, replication, attempt, true, stalls, sink);
    }

    private StreamSimulation(
            QueueingSystem system,
            int workers,
            int replication,
            int attempt,
            boolean isTwin,
            HostStalls stalls,
            JobSink sink) {
        this.stalls = stalls;
        this.system = system;
        this.sink = sink;
        rules = system.rules();
        handover = system.handover();
        eager = rules.isEager() && rules.steals();
        hasExtras = (!eager && rules.pushRate() > 0)
                || rules.rebalanceRate()
                                + rules.transferDelay()
                                + system.workload().spawnRate()
                        > 0;
        defersArrivals = !eager && !hasExtras;
        victims = system.seat(workers);
        events = new EventTree(workers);
        random = new Randomness(system.workload().seed(), -1 - attempt - ((long) replication << 8));
        activity = new Activity(victims.groups());
        brood = new Brood(system.workload());
        idle = new WorkerSet(victims, eager ? workers : 0);
        robbable = new WorkerSet(victims, eager ? workers : 0);
        probes = new boolean[victims.groups()];
        for (int group = 0; group < probes.length; group++) {
            probes[group] = !eager && rules.probesWhileIdle(group);
        }
        Schedule schedule = system.schedule(workers, replication);
        servers = new Server[workers];
        loadOf = worker -> current(servers[worker]).load();
        for (int worker = 0; worker < workers; worker++) {
            servers[worker] = new Server(worker, victims.groupOf(worker), system, schedule);
            servers[worker].probes =
                    isTwin ? new ProbeClock(system.workload().seed(), replication, attempt, worker) : null;
            servers[worker].rebalanceAt = after(rules.rebalanceRate());
            proceed(servers[worker]);
            update(servers[worker]);
        }
    }

    void recordIn(Timeline log) {
        timeline = log;
    }

    /** Tells the sink of each job that comes from outside, admitted or not. */
    void reportArrivals(ArrivalSink receiver) {
        arrivalSink = receiver;
    }

    double now() {
        return now;
    }

    long backlog() {
        return waiting + busyServers;
    }

    /** The totals so far. The returned object is not a copy, and changes as the simulation goes on. */
    Activity activity() {
        Arrays.stream(servers).forEach(server -> book(current(server), now));
        return activity;
    }

    void advanceTo(double time) {
        while (events.firstTime() <= time) {
            step();
        }
        now = time;
    }

    /** Lets nothing arrive from {@code end} on, and runs until every job has ended. */
    void runOut(double end) {
        horizon = end;
        for (Server server : servers) {
            streams++;
            readArrival(server);
            update(server);
        }
        for (int steps = 1; streams > 0 || waiting + busyServers + flights > 0; steps++) {
            if (steps % STEPS_PER_LOOK == 0) {
                Deadline.check();
            }
            step();
        }
    }

    private void readArrival(Server server) {
        double due = server.arrivals.time();
        server.arrivalAt = stalls.release(server.index, due);
        if (due >= horizon) {
            server.arrivalAt = NEVER;
            streams--;
        }
    }

    private double after(double rate) {
        return rate > 0 ? now + random.nextExponential() / rate : NEVER;
    }

    private void step() {
        Server server = servers[events.first()];
        now = events.firstTime();
        boolean wasProbing = false;
        double probedAt = now;
        // After a stall, a worker takes in its own arrivals before it probes.
        if (now == server.stepAt && (server.busy || now != server.arrivalAt)) {
            if (server.busy) {
                endTask(current(server));
            } else {
                probedAt = server.probes == null ? now : server.probeTick;
                probe(server, server.probeTarget, idleChoices(server, probedAt));
            }
        } else if (now == server.extraAt) {
            wasProbing = !server.busy && now != server.landsAt;
            extra(server);
        } else {
            arrive(server);
        }
        if (!server.busy && !(wasProbing && server.movable.size() == 0 && !server.awaitsTransfer())) {
            proceed(server, probedAt);
        }
        update(server);
        if (eager) {
            balance(server);
        }
    }

    /**
     * Queues a busy worker's deferred arrivals, and returns the worker. An arrival at an idle worker is left to its own
     * event, even if it is due right now.
     */
    private Server current(Server server) {
        while (defersArrivals && server.busy && server.arrivalAt <= now) {
            double arrival = server.arrivalAt;
            arrive(server);
            book(server, arrival);
        }
        return server;
    }

    private void arrive(Server server) {
        double due = server.arrivals.time();
        arrivalSink.accept(due, server.arrivals.size());
        // The first worker's queue serves as the shared one.
        Server holder = handover.sharedQueue() ? servers[0] : server;
        admit(holder, server.group, server.arrivals, due);
        readArrival(server);
        if (holder != server) {
            if (!holder.busy) {
                proceed(holder);
            }
            update(holder);
        }
    }

    private void admit(Server server, int home, ArrivalStream stream, double time) {
        activity.count(home, Count.OFFERED, 1);
        if (server.held() < rules.capacity()) {
            server.jobs.add(time, stream.size(), rules.movesChildren() ? stream.broodSeed() : home);
            waiting++;
        } else {
            activity.count(home, Count.DROPPED, 1);
        }
        stream.advance();
    }

    private void endTask(Server server) {
        if (timeline != null) {
            timeline.span(server.index, server.servedStart, now, -1);
        }
        if (server.servedFamily == Server.NO_FAMILY) {
            sink.accept(server.servedHome, server.servedArrival, server.servedStart, now);
        } else {
            families.endPart(server.servedFamily, now, sink);
        }
        server.busy = false;
        server.freeSince = now;
        busyServers--;
        server.busyTime += now - server.servedStart;
        server.misses = 0;
        if (!eager
                && server.children.size() == 0
                && !server.awaitsTransfer()
                && rules.triesAfterTask(server.jobs.size())) {
            probe(server, victims.pickGroup(server.index, 0, random), random);
        }
    }

    private void proceed(Server server) {
        proceed(server, now);
    }

    /**
     * Starts a free worker's next task or, if it has none, schedules its first probe after {@code probeAfter}. That
     * time may be in the past, so that a twin's worker catches up on the probes that a stall delayed.
     */
    private void proceed(Server server, double probeAfter) {
        if (server.children.size() > 0) {
            int slot = server.children.takeLast();
            server.servedFamily = (int) server.children.tag(slot);
            begin(server, server.children.work(slot));
        } else if (server.jobs.size() > 0) {
            int slot = server.jobs.takeFirst();
            waiting--;
            server.servedArrival = server.jobs.stamp(slot);
            server.servedHome = (int) server.jobs.tag(slot);
            if (rules.movesChildren()) {
                bearChildren(server, server.jobs.tag(slot));
            }
            begin(server, server.jobs.work(slot));
        } else if (probes[server.group] && !server.awaitsTransfer()) {
            server.probeTarget = victims.pickGroup(server.index, server.misses, idleChoices(server, probeAfter));
            double rate = rules.probeRate(server.group, server.probeTarget);
            if (server.probes == null) {
                server.stepAt = after(rate);
            } else {
                server.probeTick = server.probes.tickAfter(probeAfter, server.probeTarget, rate);
                server.stepAt = Math.max(now, stalls.resume(server.index, server.probeTick));
            }
        } else {
            server.stepAt = NEVER;
        }
    }

    private RandomGenerator idleChoices(Server server, double time) {
        return server.probes == null ? random : server.probes.choicesAt(time);
    }

    private void bearChildren(Server server, long seed) {
        int children = brood.begin(seed);
        server.servedFamily = families.open(server.group, server.servedArrival, now, 1 + children);
        for (int child = 0; child < children; child++) {
            server.children.add(now, brood.nextSize(), server.servedFamily);
        }
    }

    private void begin(Server server, double work) {
        server.busy = true;
        busyServers++;
        double ready = now
                + (now > server.freeSince ? handover.wakeCost() : 0)
                + (server.hasStolen || handover.sharedQueue() ? handover.stealCost() : 0);
        // In a real eager pool, a stalled worker takes no job and another worker does. The worker here stands for that
        // other one, so its stall does not delay the start.
        server.servedStart = eager ? ready : stalls.resume(server.index, ready);
        server.hasStolen = false;
        server.stepAt = stalls.end(server.index, server.servedStart, work * server.slowness);
    }

    /** Updates a worker's load statistics and its timer after a change. */
    private void update(Server server) {
        book(server, now);
        if (hasExtras) {
            if (server.pushAt == NEVER && !eager && rules.pushes(server.load())) {
                server.pushAt = after(rules.pushRate());
            }
            ArrivalStream spawns = server.spawns;
            server.spawnAt = spawns != null && server.busy
                    ? Math.max(now, server.servedStart + spawns.time() - server.busyTime)
                    : NEVER;
            server.extraAt =
                    Math.min(Math.min(server.landsAt, server.pushAt), Math.min(server.rebalanceAt, server.spawnAt));
        }
        events.set(
                server.index,
                defersArrivals && server.busy ? NEVER : server.arrivalAt,
                hasExtras ? Math.min(server.stepAt, server.extraAt) : server.stepAt);
        if (eager) {
            idle.set(server.index, !server.busy);
            robbable.set(server.index, rules.toSteal(server.load()) > 0);
        }
    }

    private void book(Server server, double time) {
        activity.spend(server.group, server.bookedLoad, time - server.bookedAt);
        server.bookedLoad = server.jobLoad();
        server.bookedAt = time;
    }

    private void extra(Server server) {
        if (now == server.landsAt) {
            server.inFlight.moveTo(server.movable, server.inFlight.size());
            server.landsAt = NEVER;
            flights--;
        } else if (now == server.spawnAt) {
            spawn(server, Objects.requireNonNull(server.spawns));
        } else if (now == server.rebalanceAt) {
            server.rebalanceAt = after(rules.rebalanceRate());
            LoadFactors byLoad = system.rebalanceByLoad();
            if (!byLoad.varies() || random.nextDouble() < byLoad.chance(server.load())) {
                Server other = partner(server);
                exchange(server, other, StealRules.evening(server.load(), other.load()));
            }
        } else {
            server.pushAt = NEVER;
            if (rules.pushes(server.load())) {
                Server other = partner(server);
                exchange(server, other, other.busy ? 0 : -1);
            }
        }
    }

    private void spawn(Server server, ArrivalStream spawns) {
        if (spawns.lot() < system.workload().spawnByLoad().chance(server.jobs.size())) {
            admit(server, server.group, spawns, now);
        } else {
            spawns.advance();
        }
    }

    /** Draws another worker to push to or rebalance with. Returns {@code server} itself if the draw finds nobody. */
    private Server partner(Server server) {
        int drawn = victims.draw(server.index, victims.pickGroup(server.index, Victims.NOT_A_STEAL, random), random);
        return drawn == Victims.NOBODY ? server : servers[drawn];
    }

    private void probe(Server thief, int group, RandomGenerator choices) {
        int drawn = victims.choose(thief.index, group, loadOf, choices);
        Server victim = drawn == Victims.NOBODY ? thief : current(servers[drawn]);
        boolean hit = exchange(thief, victim, victim == thief ? 0 : rules.toSteal(victim.load(), thief.held()));
        thief.misses = hit ? 0 : rules.afterMiss(thief.misses);
    }

    /**
     * Moves {@code count} tasks from {@code other} to {@code trier}, the worker that makes the attempt, or the other
     * way if the count is negative. Returns whether any moved. The caller must {@link #update} {@code trier}.
     */
    private boolean exchange(Server trier, Server other, int count) {
        Server taker = count > 0 ? trier : other;
        if (count == 0 || taker.awaitsTransfer()) {
            activity.count(trier.group, Count.EMPTY, 1);
            return false;
        }
        taker.hasStolen = true;
        if (rules.transferDelay() > 0) {
            taker.landsAt = now + rules.transferDelay() * system.transferLaw().sample(random);
            flights++;
        }
        (count > 0 ? other : trier)
                .movable.moveTo(taker.awaitsTransfer() ? taker.inFlight : taker.movable, Math.abs(count));
        if (timeline != null) {
            timeline.steal(
                    (count > 0 ? other : trier).index, taker.index, now, taker.awaitsTransfer() ? taker.landsAt : now);
        }
        activity.count(trier.group, Count.STEALS, 1);
        activity.count(trier.group, Count.MOVED, Math.abs(count));
        activity.count(trier.group, Count.REMOTE, trier.group == other.group ? 0 : 1);
        if (!other.busy) {
            proceed(other);
        }
        if (other == taker || eager) {
            update(other);
        } else {
            book(other, now); // Being robbed moves none of a worker's timers.
        }
        return true;
    }

    /** Under eager probing, steals go on until no worker is idle or none can be robbed. */
    private void balance(Server changed) {
        while (true) {
            int thief = idle.nearest(changed.index, random);
            int victim = thief == Victims.NOBODY ? Victims.NOBODY : robbable.nearest(thief, random);
            if (victim == Victims.NOBODY) {
                return;
            }
            exchange(
                    servers[thief],
                    servers[victim],
                    handover.sharedQueue() ? 1 : rules.toSteal(servers[victim].load()));
            proceed(servers[thief]);
            update(servers[thief]);
        }
    }
}
