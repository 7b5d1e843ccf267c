package dev.skua.runtime;

import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The state that a scheduler's workers share, and the way in for submissions. */
final class Pool {
    /** With fewer, a thief too often finds only the small forks made near the leaves; each one more multiplies the forks made. */
    private static final int SPARE_FORKS = 3;

    final Settings settings;
    final StealRules rules;
    final Victims victims;
    final IdleWorkers idle;
    final Station[] stations;
    final Lifecycle lifecycle;
    final Crew crew;
    final @Nullable Pinning pinning;

    /** How many forks a worker keeps ready for thieves; see {@link Task#worthForking}. */
    final int forkReserve;

    /** The workers that wait in a join with nothing to run. */
    final AtomicInteger idleJoiners = new AtomicInteger();

    private final Map<Object, TimedJob.Listener> listeners = new HashMap<>();
    private volatile boolean skipsFences;
    private volatile TimedJob.@Nullable Listener timing;

    /** Whether an idle worker must be woken for a task that it could steal. */
    private final boolean wakesThieves;

    /** Whether any idle worker will take any waiting task, so that it does not matter where a task is put. */
    private final boolean sharesAll;

    /** The room left under the bound on waiting jobs, if there is one. */
    private final @Nullable Semaphore room;

    Pool(Settings settings) {
        this.settings = settings;
        rules = settings.rules();
        victims = new Victims(rules, settings.workers());
        idle = new IdleWorkers(settings.workers());
        stations = new Station[settings.workers()];
        Arrays.setAll(stations, i -> new Station(i, idle.seat(i), settings));
        wakesThieves = rules.isEager() && rules.steals() && stations.length > 1;
        sharesAll = rules.isEager() && rules.loot(2) > 0;
        room = settings.maxWaiting() == 0 ? null : new Semaphore(settings.maxWaiting());
        forkReserve = wakesThieves ? rules.threshold() - 2 + SPARE_FORKS : 0;
        pinning = settings.pinned() ? new Pinning(rules, victims, stations.length) : null;
        lifecycle = new Lifecycle(this);
        crew = new Crew(this);
    }

    /** Times every later job. A listener replaces an earlier one with an equal key. */
    synchronized void listen(Object key, TimedJob.Listener listener) {
        listeners.put(key, listener);
        List<TimedJob.Listener> all = List.copyOf(listeners.values());
        timing = (waitNanos, runNanos) -> all.forEach(each -> each.record(waitNanos, runNanos));
    }

    void submit(Runnable plain) {
        if (room == null && timing == null && lifecycle.isRunning()) {
            route(plain);
        } else {
            submitWithOptions(plain);
        }
    }

    private void submitWithOptions(Runnable plain) {
        TimedJob.Listener listener = timing;
        Runnable job = listener == null ? plain : new TimedJob(plain, listener, System.nanoTime());
        if (!lifecycle.isRunning()) {
            throw Lifecycle.rejection();
        }
        if (room == null) {
            route(job);
            return;
        }
        if (!room.tryAcquire()) {
            throw new RejectedExecutionException(
                    "the scheduler is at its bound of " + settings.maxWaiting() + " waiting tasks");
        }
        try {
            route(job);
        } catch (RuntimeException | OutOfMemoryError e) {
            room.release();
            throw e;
        }
    }

    /** Must come before the check for sleepers that follows a push with no fence. The first call is a fence. */
    void noteUnfencedPushes() {
        if (!skipsFences) {
            skipsFences = true;
        }
    }

    /** Whether a task may be on its way that was pushed with no fence. */
    boolean mayMissPush() {
        return skipsFences && (idle.anyBusy() || crew.hasStrays());
    }

    /** Frees the place of a job that has stopped waiting. */
    void leaveQueue() {
        if (room != null) {
            room.release();
        }
    }

    private void route(Runnable job) {
        Worker worker = Worker.current();
        Station own = worker != null && worker.pool == this ? worker.station : null;
        if (own != null) {
            submitOwn(own, job);
            if (lifecycle.isStopping()) {
                lifecycle.settleLateSubmission(own.jobs);
            }
        } else {
            submitTo(stationForOutsider(), job);
        }
    }

    /** A thread keeps to one inbox where it can, so that its jobs stay in order and submitters seldom meet. */
    @SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
    private Station stationForOutsider() {
        int spread = sharesAll
                ? (int) Thread.currentThread().getId() & Integer.MAX_VALUE
                : ThreadLocalRandom.current().nextInt(stations.length);
        return stations[stations.length == 1 ? 0 : spread % stations.length];
    }

    void submitOwn(Station station, Runnable job) {
        long older = station.jobs.push(job);
        station.counters.add(Counters.SUBMITTED, 1);
        if (wakesThieves) {
            // A fence costs as much as the rest of a task, so it is left out when older tasks wait, for which a thief
            // has been
            // called already. If that loses a wake-up, the sleeper's second look makes up for it: see Rest.
            if (older > 0) {
                noteUnfencedPushes();
                offer(station);
            } else {
                announce(station);
            }
        }
    }

    void submitTo(Station station, Runnable job) {
        // The add is a full fence. It pairs with those in IdleWorkers.rest and Lifecycle.shutdown: without it the job
        // could wait behind a sleeping worker, or in a pool that has ended. See ParkAgainstSubmit,
        // SubmitAgainstShutdown.
        station.inbox.add(job);
        if (!lifecycle.isRunning()) {
            lifecycle.settleLateSubmission(job);
        }
        idle.settle();
        idle.endDoze(station.seat);
        if (!sharesAll) {
            idle.wake(station.seat);
        }
        offer(station);
    }

    /** Wakes a thief, if one is needed, for what the holder has just put in one of the station's deques. */
    void announce(Station station) {
        if (wakesThieves) {
            // Pairs with the fence in IdleWorkers.rest. Without both, each side can miss the other's write and the task
            // waits behind a sleeping worker. See ParkAgainstSubmit.
            VarHandle.fullFence();
            offer(station);
        }
    }

    /** Wakes a worker for the station's tasks if they may be stolen and none is searching. */
    void offer(Station station) {
        if (idle.wantsWake() && (sharesAll || (wakesThieves && isWorthRobbing(station)))) {
            idle.wakeAny(station.seat);
        }
    }

    boolean isWorthRobbing(Station victim) {
        return rules.loot(victim.waiting() + 1) > 0;
    }

    /** Whether an eager thief at {@code own} would find something. */
    boolean hasLootFor(Station own) {
        for (Station victim : stations) {
            if (victim != own && isWorthRobbing(victim)) {
                return true;
            }
        }
        return crew.hasStrayForks();
    }

    Stats stats() {
        return workerStats().stream().reduce(crew.strayStats(), Stats::plus);
    }

    List<Stats> workerStats() {
        return Arrays.stream(stations).map(Station::stats).toList();
    }
}
