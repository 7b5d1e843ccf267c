package dev.skua.runtime;

import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.Harness;
import dev.skua.runtime.harness.WorkerPort;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;

/**
 * A worker's life under the paced probing of the papers: it tries to steal only on finishing a task and at the ticks of a
 * Poisson clock, asks one victim at a time, and nobody wakes it for another worker's tasks. None of this is on the path
 * of an eager scheduler.
 */
final class PacedLoop implements WorkerPort {
    /** Far enough to be never, and near enough for differences of clock readings not to overflow. */
    private static final double FAR_NANOS = 1e18;

    private final Worker worker;
    private final Pool pool;
    private final StealRules rules;
    private final Station station;
    private final Thief thief;
    private final Courier courier;
    private final ArrivalSource source;
    private final long unitNanos;
    private final SplittableRandom random;
    private final IntUnaryOperator loadOf;
    private final int group;

    // Each tick is timed from the planned time of the one before, so that late wake-ups do not lower a rate.
    private long probeAt;
    private long pushAt;
    private long rebalanceAt;
    private boolean pushing;
    private int target;
    private int misses;

    PacedLoop(Worker worker, Station station, Harness harness) {
        this.worker = worker;
        this.station = station;
        pool = worker.pool;
        rules = pool.rules;
        source = harness.sources().get(station.index);
        unitNanos = harness.unitNanos();
        random = new SplittableRandom(new SplittableRandom(harness.seed()).nextLong() + station.index).split();
        thief = new Thief(pool, station);
        courier = new Courier(
                worker, station, thief, () -> rules.transferDelay() == 0 ? 0 : tick(1 / rules.transferDelay()));
        loadOf = index -> courier.load(pool.stations[index]);
        group = pool.victims.groupOf(station.index);
    }

    private long tick(double rate) {
        return (long) (rate == 0 ? FAR_NANOS : Math.min(random.nextExponential() / rate * unitNanos, FAR_NANOS));
    }

    void run() {
        source.release(this); // The first call waits for the run to start, and the clocks with it.
        rebalanceAt = System.nanoTime() + tick(rules.rebalanceRate());
        while (idle()) {
            while (hasTasks()) {
                serveNext();
            }
            station.serving = false;
            station.jobs.sweep();
            worker.forks.sweep();
            pool.idle.startSearch();
            pool.idle.rest(station.seat);
        }
    }

    private boolean hasTasks() {
        return !station.jobs.isEmpty() || !worker.forks.isEmpty();
    }

    /** Serves a job and then those of its children that are still here, or else stolen children. */
    private void serveNext() {
        Runnable job = worker.forks.isEmpty() ? station.jobs.take() : null;
        station.serving = true;
        if (job != null) {
            worker.runJob(job);
        } else {
            worker.runForks();
        }
        station.serving = false;
        attend();
        misses = 0;
        if (rules.triesAfterTask(station.waiting()) && station.incoming.get() == null) {
            probe(pool.victims.pickGroup(station.index, 0, random));
        }
    }

    /** Rests and probes until the worker has a task, or returns false when the pool has ended. */
    private boolean idle() {
        planProbe(System.nanoTime());
        for (long delay = attend(); !hasTasks(); delay = attend()) {
            if (!station.seat.isResting()) {
                pool.idle.rest(station.seat);
                continue;
            }
            pool.lifecycle.tryTerminate();
            if (pool.lifecycle.isTerminated()) {
                return false;
            }
            Thread.interrupted();
            station.counters.add(Counters.PARKS, 1);
            long probeIn = probeAt - System.nanoTime();
            if (probeIn >= delay || station.incoming.get() != null) {
                source.awaitArrival(delay);
            } else if (source.awaitTimer(probeIn)) {
                probe(target);
                planProbe(probeAt);
            }
        }
        pool.idle.resume(station.seat);
        pool.idle.endSearch();
        return true;
    }

    private void planProbe(long from) {
        target = pool.victims.pickGroup(station.index, misses, random);
        probeAt = from + tick(rules.steals() ? rules.probeRate(group, target) : 0);
    }

    private void probe(int where) {
        int victim = pool.victims.choose(station.index, where, loadOf, random);
        boolean hit = exchange(victim, other -> rules.loot(courier.load(other), station.waitingJobs()));
        misses = hit ? 0 : rules.afterMiss(misses);
    }

    private boolean exchange(int partner, ToIntFunction<Station> count) {
        if (partner == Victims.NOBODY) {
            thief.miss();
            return false;
        }
        return courier.exchange(pool.stations[partner], count.applyAsInt(pool.stations[partner]));
    }

    private int partner() {
        return pool.victims.draw(
                station.index, pool.victims.pickGroup(station.index, Victims.NOT_A_STEAL, random), random);
    }

    @Override
    public void submit(Runnable job) {
        pool.submitOwn(station, job);
    }

    @Override
    public int waitingJobs() {
        return station.waitingJobs();
    }

    @Override
    public long attend() {
        thief.takeInbox(Station.BATCH);
        long delay = Math.min(source.release(this), courier.collect());
        return rules.pushRate() + rules.rebalanceRate() == 0 ? delay : Math.min(delay, share());
    }

    /** Pushes and rebalances when their clocks say so, and returns the nanoseconds until there is more to do. */
    private long share() {
        long now = System.nanoTime();
        while (now - rebalanceAt >= 0) {
            rebalanceAt += tick(rules.rebalanceRate());
            exchange(partner(), other -> StealRules.evening(courier.load(station), courier.load(other)));
        }
        while (rules.pushes(courier.load(station)) && (!pushing || now - pushAt >= 0)) {
            if (pushing) {
                exchange(partner(), other -> Courier.isIdle(other) ? -1 : 0);
            }
            pushAt = (pushing ? pushAt : now) + tick(rules.pushRate());
            pushing = true;
        }
        pushing = rules.pushes(courier.load(station));
        return Math.min(Math.min(rebalanceAt - now, pushing ? pushAt - now : ArrivalSource.NEVER), courier.collect());
    }
}
