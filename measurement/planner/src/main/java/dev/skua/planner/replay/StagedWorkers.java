package dev.skua.planner.replay;

import dev.skua.workloads.Stages;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Workers that take their jobs through {@link Stages}. The jobs that compute share the cores as under processor sharing, and
 * none gets more than one core. They all advance at one speed, so a single clock of the time served orders their ends. The
 * jobs that wait for a limit get it in the order in which they asked.
 */
final class StagedWorkers extends Workers {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    /**
     * Jobs that hold one connection and ask for another can all wait for each other. HikariCP ends that by a timeout, which
     * by default is so many seconds. Here the job that has waited longest then goes on as if it had been served.
     */
    private static final double DEADLOCK_TIMEOUT = 30;

    /** A job that is running on a worker, or one that such a job has started. */
    private static final class Job implements Comparable<Job> {
        final int id;
        int worker = NOBODY;
        double arrival;
        double start;
        double size;
        int nextStage;

        /** When its present stage ends; while it waits for a limit, when it began to. */
        double due;

        boolean hasEnded;

        @Nullable
        Job joiner;

        @Nullable
        List<Job> children;

        Job(int id, Stages stages) {
            this.id = id;
            nextStage = stages.first(id);
        }

        @Override
        public int compareTo(Job other) {
            return Double.compare(due, other.due);
        }
    }

    private final Stages stages;
    private final double cores;
    private final Pool.Sink sink;

    /** In real time: the starts of jobs, and the ends of waits. */
    private final Queue<Job> timers = new PriorityQueue<>();

    /** On the clock of {@link #served}: the ends of the stages that compute. */
    private final Queue<Job> computations = new PriorityQueue<>();

    /** For each limit, its free units and the jobs that wait for one. */
    private final long[] free;

    private final List<Queue<Job>> lines = new ArrayList<>();
    private int inLines;
    private double now;

    /** The time on a core that a job would have had by now if it had computed all along. */
    private double served;

    StagedWorkers(Resources resources, Pool.Sink sink) {
        stages = resources.stages();
        cores = resources.cores() == null ? NEVER : resources.cores().count();
        this.sink = sink;
        free = resources.limits().stream().mapToLong(Limit::size).toArray();
        resources.limits().forEach(limit -> lines.add(new ArrayDeque<>()));
    }

    @Override
    void start(int worker, double time, double arrival, double size, int id) {
        Job job = new Job(id, stages);
        job.worker = worker;
        job.arrival = arrival;
        job.start = time;
        job.size = size;
        resumeAt(time, job);
    }

    private void resumeAt(double time, Job job) {
        job.due = time;
        timers.add(job);
    }

    private double speed() {
        return computations.size() <= cores ? 1 : cores / computations.size();
    }

    private double nextEndOfComputation() {
        return computations.isEmpty() ? NEVER : now + Math.max(0, computations.element().due - served) / speed();
    }

    private double nextTimer() {
        return timers.isEmpty() ? NEVER : timers.element().due;
    }

    private boolean isDeadlocked() {
        return inLines > 0 && timers.isEmpty() && computations.isEmpty();
    }

    /** The limit for which a job has waited longest. */
    private int oldestLine() {
        return IntStream.range(0, lines.size())
                .boxed()
                .filter(limit -> !lines.get(limit).isEmpty())
                .min(Comparator.comparing(limit -> lines.get(limit).element()))
                .orElseThrow();
    }

    @Override
    double nextTime() {
        return isDeadlocked()
                ? Math.max(now, lines.get(oldestLine()).element().due + DEADLOCK_TIMEOUT)
                : Math.min(nextTimer(), nextEndOfComputation());
    }

    @Override
    int advance() {
        double time = nextTime();
        Queue<Job> events = nextEndOfComputation() <= nextTimer() ? computations : timers;
        if (isDeadlocked()) {
            int limit = oldestLine();
            events = lines.get(limit);
            free[limit]--;
            inLines--;
        }
        served += (time - now) * speed();
        now = time;
        Job job = events.remove();
        while (job.nextStage < stages.end(job.id)) {
            if (!pass(job, job.nextStage++)) {
                return NOBODY;
            }
        }
        job.hasEnded = true;
        if (job.joiner != null) {
            resumeAt(now, job.joiner);
        }
        if (job.worker != NOBODY) {
            sink.accept(job.arrival, job.start - job.arrival, now - job.arrival, job.size);
        }
        return job.worker;
    }

    /** Begins a stage, and says whether the job is through it at once. */
    private boolean pass(Job job, int stage) {
        return switch (stages.kind(stage)) {
            case COMPUTE -> {
                job.due = served + stages.seconds(stage);
                computations.add(job);
                yield false;
            }
            case WAIT -> {
                resumeAt(now + stages.seconds(stage), job);
                yield false;
            }
            case ACQUIRE -> acquire(job, stages.target(stage));
            case RELEASE -> release(stages.target(stage));
            case FORK -> fork(job, new Job(stages.target(stage), stages));
            case JOIN -> join(job, stages.target(stage));
        };
    }

    private boolean acquire(Job job, int limit) {
        if (free[limit] > 0) {
            free[limit]--;
            return true;
        }
        job.due = now;
        lines.get(limit).add(job);
        inLines++;
        return false;
    }

    private boolean release(int limit) {
        if (free[limit] < 0 || lines.get(limit).isEmpty()) {
            free[limit]++;
        } else {
            inLines--;
            resumeAt(now, lines.get(limit).remove());
        }
        return true;
    }

    private boolean fork(Job parent, Job child) {
        parent.children = parent.children == null ? new ArrayList<>(2) : parent.children;
        parent.children.add(child);
        resumeAt(now, child);
        return true;
    }

    private static boolean join(Job parent, int id) {
        List<Job> children = Objects.requireNonNull(parent.children);
        int place = 0;
        while (children.get(place).id != id) {
            place++;
        }
        Job child = children.remove(place);
        child.joiner = parent;
        return child.hasEnded;
    }
}
