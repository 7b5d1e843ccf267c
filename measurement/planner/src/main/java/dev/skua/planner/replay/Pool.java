package dev.skua.planner.replay;

import dev.skua.planner.traffic.Traffic;

/**
 * A simulated pool that one outside thread submits to, reduced to what decides its response times. A plan makes
 * hundreds of replays, for which the general simulator would be five times too slow. A test compares the two.
 */
public interface Pool extends Traffic.Sink {
    /** Receives each job's result, in no fixed order. The size is the job's run time if it has a core to itself. */
    interface Sink {
        void accept(double arrival, double wait, double response, double size);
    }

    /** Runs the remaining jobs to their end. Call it after the last arrival. */
    void drain();
}
