package dev.skua.live.run;

import dev.skua.experiment.scenario.TaskKind;
import dev.skua.runtime.Task;
import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.WorkerPort;
import dev.skua.workloads.Brood;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The harness's state for one worker thread. Runs that worker's jobs and records their times. */
final class Lane {
    private static final int MOST_SPARE_JOBS = 256;

    /** A spinning job calls {@link #attend} this many times per mean service time, and whenever something is due. */
    private static final int TURNS = 100;

    final int index;
    final SampleRing samples;
    final Watch watch;
    final Sleeper sleeper;

    /**
     * The run time that this worker's tasks were meant to take; {@link #givenNanos} is what they took. Other threads
     * read both only after the worker has ended.
     */
    long askedNanos;

    long givenNanos;

    private final LiveRun run;
    private final RunClock clock;
    private final double speed;
    private final @Nullable Brood brood;
    private final Deque<Job> spareJobs = new ArrayDeque<>(MOST_SPARE_JOBS);
    private @Nullable WorkerPort port;
    private volatile @Nullable MemoryWalk memory;
    private volatile boolean serving;
    private long servingSince;

    Lane(LiveRun run, int index, double speed) {
        this.run = run;
        this.index = index;
        this.speed = speed;
        clock = run.clock;
        samples = run.newRing();
        watch = new Watch(clock, samples);
        sleeper = new Sleeper(run.task != TaskKind.SLEEP, watch);
        brood = run.system.rules().movesChildren() ? new Brood(run.system.workload()) : null;
    }

    /** On the first call, makes the calling worker this lane's thread and waits for the run to start. */
    void attach(WorkerPort worker) {
        if (port == null) {
            port = worker;
            run.claim(this);
            try {
                memory = run.task == TaskKind.MEMORY ? new MemoryWalk(run.lanes.size()) : null;
            } catch (OutOfMemoryError e) {
                clock.abandon();
            }
            clock.awaitStart();
            watch.resume();
        }
    }

    boolean isServing() {
        return serving;
    }

    long busyNanos(long now) {
        return givenNanos + (serving ? now - servingSince : 0);
    }

    Job spareJob() {
        return spareJobs.isEmpty() ? run.newJob() : spareJobs.pop();
    }

    /**
     * Forks the job's children and runs the parent. The worker does not wait for stolen children: whichever task ends
     * last ends the job.
     */
    void serve(Job job) {
        job.startNanos = port == null ? watch.resume() : watch.read();
        int children = brood == null ? 0 : brood.begin(job.broodSeed);
        job.parts.set(1 + children);
        for (int child = 0; brood != null && child < children; child++) {
            double size = brood.nextSize();
            Task.of(() -> run.currentLane().servePart(job, size)).fork();
        }
        servePart(job, job.size);
    }

    private boolean servePart(Job job, double size) {
        long asked = clock.nanos(size / speed);
        servingSince = watch.read();
        serving = true;
        switch (run.task) {
            case SPIN -> spin(servingSince + asked);
            case SLEEP -> sleep(servingSince + asked);
            case MEMORY -> walk(Objects.requireNonNull(run.lanes.get(job.home).memory), asked);
        }
        attend();
        long end = watch.read();
        serving = false;
        askedNanos += asked;
        givenNanos += end - servingSince;
        if (run.recordsParts) {
            samples.addPart(job.home, servingSince, end);
        }
        boolean last = job.parts.decrementAndGet() == 0;
        if (last) {
            samples.addJob(job.home, job.arrivalNanos, job.startNanos, end);
            if (spareJobs.size() < MOST_SPARE_JOBS) {
                spareJobs.push(job);
            }
        }
        return last;
    }

    /** Lets the worker release its arrivals in the middle of a job, so that thieves can see them. */
    private long attend() {
        return port == null ? ArrivalSource.NEVER : port.attend();
    }

    private void spin(long end) {
        for (long now = servingSince; now < end && !clock.isAbandoned(); ) {
            long turn = Math.min(attend(), clock.unitNanos / TURNS);
            long until = Math.min(end, watch.read() + turn);
            do {
                now = watch.readAlone();
            } while (now < until);
        }
    }

    private void sleep(long end) {
        for (boolean over = false; !over && !clock.isAbandoned(); ) {
            long delay = Math.min(attend(), RunClock.NOTICE_NANOS);
            long left = end - watch.read();
            if (delay < left) {
                sleeper.awaitAtLeast(delay);
            } else {
                over = sleeper.awaitAbout(left);
            }
        }
    }

    /**
     * Walks as many steps as take {@code nanos} on the worker that owns the memory. On another worker, such as a thief
     * on another NUMA node, the same steps may take longer.
     */
    private void walk(MemoryWalk home, long nanos) {
        int place = home.randomPlace();
        for (long left = home.stepsIn(nanos); left > 0 && !clock.isAbandoned(); left -= MemoryWalk.STRETCH) {
            watch.read();
            place = home.walk(place, (int) Math.min(left, MemoryWalk.STRETCH));
            watch.readAlone();
            attend();
        }
    }
}
