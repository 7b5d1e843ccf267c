package dev.skua.simulator.makespan;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.events.EventTree;
import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.makespan.Platform;
import dev.skua.experiment.result.Timeline;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.graphs.TaskGraph;
import org.jspecify.annotations.Nullable;

/**
 * One simulated run of an application. A worker is always running a task, or has a steal request or its answer in
 * transit, so one timer per worker is enough.
 */
final class MakespanRun {
    /**
     * The figures of one run. {@code startUp} is the first time at which all workers are busy, or NaN if they never
     * are.
     */
    record Outcome(
            double makespan, long requests, long failures, long remoteRequests, double idleTime, double startUp) {}

    private static final double NEVER = Double.POSITIVE_INFINITY;

    private static final int STEPS_PER_LOOK = 1 << 14;

    private enum Doing {
        WORKING,
        ASKING,
        AWAITING
    }

    private final Platform platform;
    private final Work work;
    private final boolean oneAtATime;
    private final @Nullable Timeline timeline;
    private final Randomness random;
    private final EventTree events;

    /**
     * The times of the events that can change what there is to steal. Used to skip requests that must fail until then,
     * and null unless the work is a graph on one cluster of several workers.
     */
    private final @Nullable EventTree progress;

    private final Doing[] doing;
    private final int[] victimOf;
    private final int[] misses;
    private final double[] sendsUntil;
    private double now;
    private int working;
    private long requests;
    private long failures;
    private long remoteRequests;
    private double workedTime;
    private double startUp = Double.NaN;

    MakespanRun(Scenario scenario, Application application, Platform platform, int run, @Nullable Timeline timeline) {
        this.platform = platform;
        this.timeline = timeline;
        int workers = platform.workers();
        TaskGraph graph = application.graph();
        work = graph == null
                ? new SplitWork(scenario, application, platform, timeline)
                : new GraphWork(graph, workers, timeline);
        oneAtATime = scenario.get(MakespanKeys.TRANSFERS) == MakespanKeys.Transfers.SINGLE;
        random = new Randomness(scenario.get(Keys.SEED), run);
        events = new EventTree(workers);
        progress = graph != null && platform.isOneCluster() && workers > 1 ? new EventTree(workers) : null;
        doing = new Doing[workers];
        victimOf = new int[workers];
        misses = new int[workers];
        sendsUntil = new double[workers];
    }

    Outcome run() {
        for (int worker = 0; worker < doing.length; worker++) {
            proceed(worker);
        }
        for (int steps = 1; !work.isDone(); steps++) {
            if (steps % STEPS_PER_LOOK == 0) {
                Deadline.check();
            }
            int worker = events.first();
            workedTime += working * (events.firstTime() - now);
            now = events.firstTime();
            if (doing[worker] == Doing.ASKING) {
                answer(worker);
                continue;
            }
            if (doing[worker] == Doing.WORKING) {
                working--;
                work.finish(worker, now);
            }
            if (!work.isDone()) {
                proceed(worker);
            }
        }
        return new Outcome(
                now, requests, failures, remoteRequests, Math.max(0, now - workedTime / doing.length), startUp);
    }

    private void proceed(int worker) {
        double end = work.start(worker, now);
        if (end < 0) {
            setProgress(worker, NEVER);
            ask(worker);
            return;
        }
        doing[worker] = Doing.WORKING;
        misses[worker] = 0;
        events.set(worker, end);
        setProgress(worker, end);
        if (++working == doing.length && Double.isNaN(startUp)) {
            startUp = now;
        }
    }

    private void setProgress(int worker, double time) {
        if (progress != null) {
            progress.set(worker, time);
        }
    }

    private void ask(int thief) {
        int victim = platform.victim(thief, misses[thief], random);
        double latency = platform.latency(thief, victim);
        // Round trips that are bound to fail are counted, and not simulated.
        long futile = progress != null && work.isBare() && progress.firstTime() != NEVER
                ? (long) ((progress.firstTime() - now) / (2 * latency))
                : 0;
        requests += futile;
        failures += futile;
        victimOf[thief] = victim;
        doing[thief] = Doing.ASKING;
        events.set(thief, later(now + (2 * futile + 1) * latency));
    }

    /**
     * The time, or the next double after now if rounding has swallowed a tiny latency, so that the clock always moves.
     */
    private double later(double time) {
        return time > now ? time : Math.nextUp(now);
    }

    private void answer(int thief) {
        int victim = victimOf[thief];
        boolean remote = platform.isRemote(victim, thief);
        double arrives = later(now + platform.latency(victim, thief));
        requests++;
        remoteRequests += remote ? 1 : 0;
        if (!(oneAtATime && now < sendsUntil[victim]) && work.share(victim, thief, now)) {
            sendsUntil[victim] = arrives;
            events.set(victim, work.endOf(victim));
            setProgress(thief, arrives);
            if (timeline != null) {
                timeline.steal(victim, thief, now, arrives);
            }
        } else {
            failures++;
            misses[thief] = remote ? 0 : misses[thief] + 1;
        }
        doing[thief] = Doing.AWAITING;
        events.set(thief, arrives);
    }
}
