package dev.skua.simulator.streams;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.StoppingRule;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import java.util.function.IntConsumer;

/**
 * Simulates a finite workload, an initial load that drains or a trace, again and again. In the time series, the number
 * of a job's replication takes the place of time.
 */
final class Replications {
    private static final int LEAST_PILOT = 16;

    private Replications() {}

    static Result run(Copies copies, Deadline deadline) throws InterruptedException {
        Activity total = new Activity(copies.system.sites().size());
        TimeSeries drainTimes = new TimeSeries();
        StoppingRule rule = copies.rule;
        for (int done = copies.count(), nextPilot = LEAST_PILOT; ; done += copies.count()) {
            int first = done - copies.count();
            StreamSimulation[] runs = new StreamSimulation[copies.count()];
            long start = System.nanoTime();
            IntConsumer replication = copy -> {
                runs[copy] = copies.simulation(copy, first + copy, time -> first + copy + 0.5);
                runs[copy].runOut(Double.POSITIVE_INFINITY);
            };
            // A round's observations cannot be removed once recorded. So only the first round may be aborted at the
            // deadline, and a later one starts only if there is time for it.
            copies.forEach(first > 0 ? replication : copy -> deadline.run(() -> replication.accept(copy)));
            long roundNanos = System.nanoTime() - start;
            for (int copy = 0; copy < runs.length; copy++) {
                total.add(runs[copy].activity(), 1);
                drainTimes.record(first + copy + 0.5, runs[copy].now());
            }
            boolean confirmed = false;
            if (done >= (rule.isInPilot() ? nextPilot : rule.confirmsAt())) {
                nextPilot = 2 * done;
                confirmed = rule.test(copies.means(done), 0, done, copies::objection);
            }
            if (confirmed || copies.isOutOfTime(roundNanos)) {
                Estimate drainTime = drainTimes
                        .summarize(rule.reportsFrom(0), done)
                        .map(Summary::estimate)
                        .orElse(null);
                return copies.result(rule.reportsFrom(0), done, total)
                        .with(new StreamFigures.Drain(done, null, drainTime));
            }
        }
    }
}
