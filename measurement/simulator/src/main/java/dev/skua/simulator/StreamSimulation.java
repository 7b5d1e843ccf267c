package dev.skua.simulator;

import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.StealCounts;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.Randomness;
import java.util.Arrays;

/** N workers under streams of jobs. Each has one timer in the event tree: the earlier of its next arrival and its own next step. */
final class StreamSimulation {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    private static final class Server {
        final int index;
        final ArrivalStream arrivals;
        final JobQueue waiting = new JobQueue();
        boolean busy;
        double servedArrival;

        /** When the job in service ends or, for an idle worker, its probe does. */
        double stepAt = NEVER;

        int probeTarget;

        Server(int index, ArrivalStream arrivals) {
            this.index = index;
            this.arrivals = arrivals;
        }

        int load() {
            return waiting.size() + (busy ? 1 : 0);
        }
    }

    final TimeSeries responses = new TimeSeries();

    private final StealRules rules;
    private final boolean eager;
    private final Victims victims;
    private final Server[] servers;
    private final EventTree events;
    private final Randomness random;
    private final WorkerSet idle;
    private final WorkerSet robbable;
    private double now;
    private long steals;
    private long misses;
    private long jobsMoved;
    private long remoteSteals;

    StreamSimulation(QueueingSystem system, int workers) {
        rules = system.rules();
        eager = rules.isEager() && rules.steals();
        victims = system.seat(workers);
        events = new EventTree(workers);
        random = new Randomness(system.workload().seed(), -1);
        idle = new WorkerSet(victims, workers);
        robbable = new WorkerSet(victims, workers);
        servers = new Server[workers];
        Arrays.setAll(servers, i -> new Server(i, system.arrivals(victims, i)));
        for (Server server : servers) {
            proceed(server);
            idle.set(server.index, true);
            schedule(server);
        }
    }

    double now() {
        return now;
    }

    StealCounts steals() {
        return new StealCounts(steals, misses, 0, jobsMoved, remoteSteals);
    }

    void advance(int steps) {
        for (int step = 0; step < steps; step++) {
            Server server = servers[events.first()];
            now = events.firstTime();
            if (now == server.arrivals.time()) {
                server.waiting.add(now, server.arrivals.size());
                server.arrivals.advance();
            } else if (server.busy) {
                responses.record(now, now - server.servedArrival);
                server.busy = false;
                if (!eager && rules.triesAfterTask(server.waiting.size())) {
                    probe(server, victims.pickGroup(server.index, random));
                }
            } else {
                probe(server, server.probeTarget);
            }
            if (!server.busy) {
                proceed(server);
            }
            schedule(server);
            if (eager) {
                balance(server);
            }
        }
    }

    /** Starts a free worker's next job, or else its next probe. */
    private void proceed(Server server) {
        if (server.waiting.size() > 0) {
            server.busy = true;
            server.servedArrival = server.waiting.firstArrival();
            server.stepAt = now + server.waiting.firstWork();
            server.waiting.removeFirst();
        } else if (eager || !rules.steals()) {
            server.stepAt = NEVER;
        } else {
            server.probeTarget = victims.pickGroup(server.index, random);
            double rate = rules.probeRate(victims.groupOf(server.index), server.probeTarget);
            server.stepAt = rate > 0 ? now + random.nextExponential() / rate : NEVER;
        }
    }

    private void schedule(Server server) {
        events.set(server.index, Math.min(server.arrivals.time(), server.stepAt));
    }

    private void probe(Server thief, int group) {
        int victim = victims.draw(thief.index, group, random);
        if (victim == Victims.NOBODY) {
            misses++;
        } else {
            rob(thief, servers[victim]);
        }
    }

    private void rob(Server thief, Server victim) {
        int loot = rules.loot(victim.load());
        for (int i = 0; i < loot; i++) {
            thief.waiting.add(victim.waiting.firstArrival(), victim.waiting.firstWork());
            victim.waiting.removeFirst();
        }
        jobsMoved += loot;
        steals += loot > 0 ? 1 : 0;
        misses += loot > 0 ? 0 : 1;
        remoteSteals += loot > 0 && victims.groupOf(thief.index) != victims.groupOf(victim.index) ? 1 : 0;
    }

    /** Under eager probing, steals go on until no worker is idle or none can be robbed. */
    private void balance(Server changed) {
        classify(changed);
        while (true) {
            int thief = idle.nearest(changed.index, random);
            int victim = thief == Victims.NOBODY ? Victims.NOBODY : robbable.nearest(thief, random);
            if (victim == Victims.NOBODY) {
                return;
            }
            rob(servers[thief], servers[victim]);
            proceed(servers[thief]);
            schedule(servers[thief]);
            classify(servers[thief]);
            classify(servers[victim]);
        }
    }

    private void classify(Server server) {
        idle.set(server.index, !server.busy);
        robbable.set(server.index, rules.loot(server.load()) > 0);
    }
}
