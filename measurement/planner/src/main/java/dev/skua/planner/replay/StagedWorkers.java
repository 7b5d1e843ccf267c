package dev.skua.planner.replay;

import dev.skua.experiment.events.EventTree;
import java.util.stream.Stream;

/**
 * Workers that take their jobs through {@link Stages}. The jobs that compute share the cores as under processor sharing, and
 * none gets more than one core. They all advance at one speed, so a single clock of the time served orders their ends.
 */
final class StagedWorkers extends Workers {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    private static final class Job {
        double arrival;
        double start;
        double size;
        int nextStage;
        int endStage;
    }

    private final Stages stages;
    private final double cores;
    private final Pool.Sink sink;
    private final Job[] jobs;

    /** In real time: the starts of jobs, and the ends of waits. */
    private final EventTree timers;

    /** On the clock of {@link #served}: the ends of the stages that compute. */
    private final EventTree computations;

    private int computing;
    private double now;

    /** The time on a core that a job would have had by now if it had computed all along. */
    private double served;

    StagedWorkers(int count, Stages stages, double cores, Pool.Sink sink) {
        this.stages = stages;
        this.cores = cores;
        this.sink = sink;
        jobs = Stream.generate(Job::new).limit(count).toArray(Job[]::new);
        timers = new EventTree(count);
        computations = new EventTree(count);
    }

    @Override
    void start(int worker, double time, double arrival, double size, int id) {
        Job job = jobs[worker];
        job.arrival = arrival;
        job.start = time;
        job.size = size;
        job.nextStage = stages.first(id);
        job.endStage = stages.end(id);
        timers.set(worker, time);
    }

    private double speed() {
        return computing <= cores ? 1 : cores / computing;
    }

    private double nextEndOfComputation() {
        return now + Math.max(0, computations.firstTime() - served) / speed();
    }

    @Override
    double nextTime() {
        return Math.min(timers.firstTime(), nextEndOfComputation());
    }

    @Override
    int advance() {
        boolean endsComputation = nextEndOfComputation() <= timers.firstTime();
        double time = nextTime();
        served += (time - now) * speed();
        now = time;
        EventTree events = endsComputation ? computations : timers;
        int worker = events.first();
        events.set(worker, NEVER);
        computing -= endsComputation ? 1 : 0;
        Job job = jobs[worker];
        if (job.nextStage == job.endStage) {
            sink.accept(job.arrival, job.start - job.arrival, now - job.arrival, job.size);
            return worker;
        }
        int stage = job.nextStage++;
        switch (stages.kind(stage)) {
            case COMPUTE -> {
                computations.set(worker, served + stages.seconds(stage));
                computing++;
            }
            case WAIT -> timers.set(worker, now + stages.seconds(stage));
        }
        return NOBODY;
    }
}
