package dev.skua.planner;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.planner.replay.Design;
import dev.skua.planner.traffic.Traffic;

/** The service that a plan is for, whatever its pool. */
sealed interface Service permits DescribedService, TracedService {
    static Service of(Scenario scenario, Deadline deadline) {
        return TraceKeys.read(scenario)
                .<Service>map(trace -> new TracedService(scenario, trace, deadline))
                .orElseGet(() -> new DescribedService(scenario));
    }

    /** The scenario names the pool. */
    Design design(Scenario scenario);

    Result plan(Design design, Deadline deadline);

    /** The planned traffic, or as much of it as comes in so many seconds if it is steady. */
    Traffic trafficFor(double seconds);
}
