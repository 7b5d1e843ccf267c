package dev.skua.live.findings;

import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.stats.Draws;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.Schedule;

/** Reads the jobs of a live run from a copy of its schedule, so that the workers need record nothing more. */
final class DrawnJobs {
    private DrawnJobs() {}

    /** The jobs that arrived before the time {@code end} or, for a finite workload, in the first {@code end} passes. */
    static Draws upTo(QueueingSystem system, int workers, double end) {
        Draws draws = new Draws(system, workers);
        for (int pass = 0; pass < (system.isFinite() ? end : 1); pass++) {
            Schedule schedule = system.schedule(workers, pass);
            double horizon = system.isFinite() ? Double.POSITIVE_INFINITY : end;
            for (int worker = 0; worker < workers; worker++) {
                for (ArrivalStream stream = schedule.arrivals(worker); stream.time() < horizon; stream.advance()) {
                    draws.record(system.isFinite() ? pass + 0.5 : stream.time(), stream.size());
                }
            }
        }
        return draws;
    }
}
