package dev.skua.planner.replay;

import dev.skua.planner.traffic.Traffic;

/**
 * A pool that is fed by one outside thread, reduced to what decides its responses. A plan makes hundreds of replays, for
 * which the general simulation would be five times too slow. A test holds the two against each other.
 */
public interface Pool extends Traffic.Sink {
    /** Hears of each job, in no fixed order. The size is the job's run time if it has a core to itself. */
    interface Sink {
        void accept(double arrival, double wait, double response, double size);
    }

    /** Follows the last job. */
    void drain();
}
