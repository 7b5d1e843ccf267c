package dev.skua.experiment;

import dev.skua.experiment.scenario.QueueingSystem;

/** Simulates the very jobs of a live run. The live engine is given one, and so need not know the simulator. */
public interface Twin {
    /**
     * Runs the jobs of one replication that arrive before the horizon.
     *
     * @param attempt varies the policy's random choices, and not the jobs. In attempt 0, idle workers probe when and
     *     whom those of the live run do.
     */
    void replay(
            QueueingSystem system,
            int workers,
            int replication,
            double horizon,
            int attempt,
            HostStalls stalls,
            JobSink sink);
}
