package dev.skua.live.run;

import dev.skua.experiment.scenario.TaskKind;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.Schedule;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;

/** One thread that hands every worker's arrivals, in order of time, to an executor. */
final class Submitter implements Runnable {
    private record Source(int worker, ArrivalStream stream) {}

    final Intake intake = new Intake();
    final SampleRing samples;

    private final LiveRun run;
    private final Executor executor;
    private final PriorityQueue<Source> sources = new PriorityQueue<>(
            Comparator.comparingDouble(source -> source.stream().time()));

    Submitter(LiveRun run, Schedule schedule, Executor executor) {
        this.run = run;
        this.executor = executor;
        samples = run.newRing();
        IntStream.range(0, run.lanes.size())
                .forEach(worker -> sources.add(new Source(worker, schedule.arrivals(worker))));
    }

    @Override
    public void run() {
        RunClock clock = run.clock;
        Watch watch = new Watch(clock, samples);
        boolean hasOwnCore = run.task != TaskKind.SLEEP
                && run.lanes.size() < Runtime.getRuntime().availableProcessors();
        Sleeper sleeper = new Sleeper(hasOwnCore, watch);
        clock.awaitStart();
        watch.resume();
        try {
            for (long due = nextDue(); due < clock.horizon() && !clock.isAbandoned(); due = nextDue()) {
                long now = watch.read();
                if (due > now) {
                    sleeper.awaitAtLeast(Math.min(due - now, RunClock.NOTICE_NANOS));
                } else {
                    Source source = sources.remove();
                    intake.countArrival(due, now);
                    intake.countOffer(true);
                    executor.execute(run.newJob().take(source.stream(), source.worker(), due));
                    sources.add(source);
                }
            }
        } finally {
            intake.exhausted = true;
        }
    }

    private long nextDue() {
        return run.clock.nanos(sources.element().stream().time());
    }
}
