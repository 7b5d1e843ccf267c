package dev.skua.runtime;

import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.Harness;
import dev.skua.runtime.harness.WorkerPort;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * A worker's life under the paced probing of the papers: it tries to steal only on finishing a task and at the ticks of
 * a Poisson clock, asks one victim at a time, and nobody wakes it for another worker's tasks.
 */
final class PacedLoop implements WorkerPort {
    private final Worker worker;
    private final Pool pool;
    private final StealRules rules;
    private final Station station;
    private final Thief thief;
    private final ArrivalSource source;
    private final long unitNanos;
    private final SplittableRandom random;
    private final Consumer<Runnable> arrive;

    PacedLoop(Worker worker, Station station, Harness harness) {
        this.worker = worker;
        this.station = station;
        pool = worker.pool;
        rules = pool.rules;
        thief = new Thief(pool, station);
        source = harness.sources().get(station.index);
        unitNanos = harness.unitNanos();
        random = new SplittableRandom(new SplittableRandom(harness.seed()).nextLong() + station.index).split();
        arrive = job -> pool.submitOwn(station, job);
        worker.port = this;
    }

    void run() {
        while (idle()) {
            for (Runnable job = station.jobs.take(); job != null; job = station.jobs.take()) {
                station.serving = true;
                worker.runJob(job);
                attend();
                station.serving = !station.jobs.isEmpty();
                if (rules.triesAfterTask(station.waiting())) {
                    probe(pool.victims.pickGroup(station.index, random));
                }
            }
            station.serving = false;
            station.jobs.sweep();
            pool.idle.startSearch();
            pool.idle.rest(station.seat);
        }
    }

    /** Rests and probes until the worker has a job, or returns false when the pool has ended. */
    private boolean idle() {
        pool.lifecycle.tryTerminate();
        // Each probe is timed from the planned time of the one before, so that late wake-ups do not lower the rate.
        long probeAt = System.nanoTime();
        while (true) {
            int group = pool.victims.pickGroup(station.index, random);
            double rate = rules.steals() ? rules.probeRate(pool.victims.groupOf(station.index), group) : 0;
            probeAt += rate > 0 ? (long) Math.min(random.nextExponential() / rate * unitNanos, 1e18) : 0;
            boolean due = awaitProbe(rate > 0, probeAt);
            if (pool.lifecycle.isTerminated()) {
                return false;
            }
            pool.idle.resume(station.seat);
            if (due) {
                probe(group);
            }
            attend();
            if (!station.jobs.isEmpty()) {
                pool.idle.endSearch();
                return true;
            }
            pool.idle.rest(station.seat);
            pool.lifecycle.tryTerminate();
        }
    }

    /** Says whether the probe fell due before a job came. */
    private boolean awaitProbe(boolean probing, long probeAt) {
        while (!pool.lifecycle.isTerminated()) {
            long arrivalIn = source.release(arrive);
            if (station.hasJobs()) {
                return false;
            }
            if (!station.seat.isResting()) {
                pool.idle.rest(station.seat);
                pool.lifecycle.tryTerminate();
                continue;
            }
            Thread.interrupted();
            station.counters.add(Counters.PARKS, 1);
            long probeIn = probing ? probeAt - System.nanoTime() : ArrivalSource.NEVER;
            if (probeIn >= arrivalIn) {
                source.awaitArrival(arrivalIn);
            } else if (source.awaitTimer(probeIn)) {
                return true;
            }
        }
        return false;
    }

    private void probe(int group) {
        int drawn = pool.victims.draw(station.index, group, random);
        if (drawn == Victims.NOBODY) {
            thief.miss();
            return;
        }
        Station victim = pool.stations[drawn];
        thief.rob(victim, rules.loot(victim.waiting() + (victim.serving ? 1 : 0)));
    }

    @Override
    public int index() {
        return station.index;
    }

    @Override
    public long attend() {
        thief.takeInbox(Station.BATCH);
        return source.release(arrive);
    }
}
