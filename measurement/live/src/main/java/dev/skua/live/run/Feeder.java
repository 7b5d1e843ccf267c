package dev.skua.live.run;

import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.WorkerPort;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.LoadFactors;
import org.jspecify.annotations.Nullable;

/** Releases one worker's own arrivals and spawned jobs into its deque, from that worker's thread. */
final class Feeder implements ArrivalSource {
    final Intake intake = new Intake();

    private final Lane lane;
    private final RunClock clock;
    private final @Nullable ArrivalStream arrivals;
    private final ArrivalStream spawns;
    private final LoadFactors spawnByLoad;
    private final int capacity;

    /** {@code arrivals} is null if the jobs from outside come from a {@link Submitter}. */
    Feeder(
            Lane lane,
            RunClock clock,
            @Nullable ArrivalStream arrivals,
            ArrivalStream spawns,
            LoadFactors spawnByLoad,
            int capacity) {
        this.lane = lane;
        this.clock = clock;
        this.arrivals = arrivals;
        this.spawns = spawns;
        this.spawnByLoad = spawnByLoad;
        this.capacity = capacity;
    }

    @Override
    public long release(WorkerPort worker) {
        lane.attach(worker);
        long now = lane.watch.read();
        return Math.min(releaseArrivals(worker, now), releaseSpawns(worker, now));
    }

    private long releaseArrivals(WorkerPort worker, long now) {
        while (!intake.exhausted) {
            long due = arrivals == null ? Long.MAX_VALUE : clock.nanos(arrivals.time());
            if (arrivals == null || due >= clock.horizon() || clock.isAbandoned()) {
                intake.exhausted = true;
            } else if (due > now) {
                return Math.min(due - now, RunClock.NOTICE_NANOS);
            } else {
                intake.countArrival(due, now);
                offer(worker, arrivals, due);
            }
        }
        return NEVER;
    }

    private long releaseSpawns(WorkerPort worker, long now) {
        while (spawns.time() < Double.POSITIVE_INFINITY && !clock.isAbandoned()) {
            long early = clock.nanos(spawns.time()) - lane.busyNanos(now);
            if (early > 0) {
                return lane.isServing() ? early : NEVER;
            }
            if (spawns.lot() < spawnByLoad.chance(worker.waitingJobs())) {
                offer(worker, spawns, now + early);
            } else {
                spawns.advance();
            }
        }
        return NEVER;
    }

    private void offer(WorkerPort worker, ArrivalStream stream, long due) {
        boolean admitted =
                capacity == StealRules.UNBOUNDED || worker.waitingJobs() + (lane.isServing() ? 1 : 0) < capacity;
        intake.countOffer(admitted);
        if (admitted) {
            worker.submit(lane.spareJob().take(stream, lane.index, due));
        } else {
            stream.advance();
        }
    }

    @Override
    public void awaitArrival(long nanos) {
        lane.sleeper.awaitAtLeast(nanos);
    }

    @Override
    public boolean awaitTimer(long nanos) {
        return lane.sleeper.awaitAbout(nanos);
    }
}
