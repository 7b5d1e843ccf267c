package dev.skua.live;

import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Workload;
import java.util.OptionalDouble;

/** The ideal that an executor is held against: one queue in front of all the workers, M/M/N. */
final class CentralQueue {
    private CentralQueue() {}

    /** By Erlang's C formula, if the jobs are what it assumes. */
    static OptionalDouble meanResponse(QueueingSystem system, int workers) {
        Workload workload = system.workload();
        if (!workload.equals(Workload.plain(new ServiceLaw.Exponential(), workload.seed()))) {
            return OptionalDouble.empty();
        }
        double load = system.utilisation();
        double blocked = 1;
        for (int servers = 1; servers <= workers; servers++) {
            blocked = load * workers * blocked / (servers + load * workers * blocked);
        }
        return OptionalDouble.of(1 + blocked / (1 - load * (1 - blocked)) / (workers * (1 - load)));
    }
}
