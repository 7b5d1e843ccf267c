package dev.skua.live;

import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.stats.Draws;
import dev.skua.workloads.ArrivalStream;
import java.util.List;
import java.util.stream.IntStream;

/** The jobs of a live run, read from a copy of its schedule, so that the workers need record nothing more. */
final class DrawnJobs {
    private final QueueingSystem system;
    private final int workers;
    private final Draws draws;
    private List<ArrivalStream> streams = List.of();
    private int passes;

    DrawnJobs(QueueingSystem system, int workers) {
        this.system = system;
        this.workers = workers;
        draws = new Draws(system, workers);
    }

    /** The draws up to a time, or of so many passes of a finite workload. */
    Draws upTo(double end) {
        for (; passes < (system.isFinite() ? end : 1); passes++) {
            streams = IntStream.range(0, workers)
                    .mapToObj(system.schedule(workers, passes)::arrivals)
                    .toList();
            if (system.isFinite()) {
                read(Double.POSITIVE_INFINITY);
            }
        }
        read(end);
        return draws;
    }

    private void read(double end) {
        for (ArrivalStream stream : streams) {
            for (; stream.time() < end; stream.advance()) {
                draws.record(system.isFinite() ? passes + 0.5 : stream.time(), stream.size());
            }
        }
    }
}
