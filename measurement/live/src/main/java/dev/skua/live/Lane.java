package dev.skua.live;

import dev.skua.experiment.TaskKind;
import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.WorkerPort;
import dev.skua.workloads.ArrivalStream;
import java.util.function.Consumer;

/** One worker's part of a live run: its arrivals, and the serving of whichever jobs it comes to hold. */
final class Lane implements ArrivalSource {
    final SampleRing samples;

    private final LiveRun run;
    private final ArrivalStream arrivals;
    private final Sleeper sleeper;
    private final boolean spins;
    private volatile long released;
    private volatile boolean exhausted;

    Lane(LiveRun run, ArrivalStream arrivals, TaskKind task, int ringCapacity) {
        this.run = run;
        this.arrivals = arrivals;
        spins = task == TaskKind.SPIN;
        sleeper = new Sleeper(spins);
        samples = new SampleRing(ringCapacity);
    }

    long released() {
        return released;
    }

    /** Whether every arrival before the run's horizon has been released. */
    boolean isExhausted() {
        return exhausted;
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this lane's worker writes the count.
    public long release(Consumer<Runnable> queue) {
        long now = run.now();
        while (!exhausted) {
            long due = run.nanos(arrivals.time());
            if (due >= run.horizon()) {
                exhausted = true;
            } else if (due > now) {
                return Math.min(due - now, LiveRun.NOTICE_NANOS);
            } else {
                long size = run.nanos(arrivals.size());
                arrivals.advance();
                released++;
                queue.accept(() -> run.serve(due, size));
            }
        }
        return NEVER;
    }

    @Override
    public void awaitArrival(long nanos) {
        sleeper.awaitAtLeast(nanos);
    }

    @Override
    public boolean awaitTimer(long nanos) {
        return sleeper.awaitAbout(nanos);
    }

    /** Takes up the job's service time, and meanwhile releases this worker's arrivals so that thieves can see them. */
    void serve(WorkerPort port, long arrival, long size) {
        long start = run.now();
        long now = start;
        boolean over = false;
        while (!over && now - start < size && !run.isAbandoned()) {
            long delay = port.attend();
            long left = start + size - run.now();
            if (spins) {
                long until = run.now() + Math.min(Math.min(delay, left), LiveRun.NOTICE_NANOS);
                while (run.now() < until) {
                    Thread.onSpinWait();
                }
            } else if (delay < left) {
                sleeper.awaitAtLeast(delay);
            } else {
                over = sleeper.awaitAbout(left);
            }
            now = run.now();
        }
        if (!run.isAbandoned()) {
            samples.add(arrival, start, now, size);
        }
    }
}
