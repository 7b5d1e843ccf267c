package dev.skua.experiment;

import dev.skua.experiment.scenario.QueueingSystem;

/**
 * Simulates exactly the jobs of a live run. The live engine gets this interface, and so need not depend on the
 * simulator.
 */
public interface Twin {
    /**
     * Runs the jobs of one replication that arrive before the horizon.
     *
     * @param attempt varies the policy's random choices, and not the jobs. In attempt 0, idle workers probe the same
     *     victims at the same times as in the live run.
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
