package dev.skua.simulator.plan;

/**
 * A pool that is fed by one outside thread, reduced to what decides its responses. A plan tries some fifty pools on the same
 * jobs, for which the general simulation would be five times too slow. A test holds the two against each other.
 */
sealed interface Pool permits SharedQueue, Inboxes {
    /** Hears of each job as it starts. */
    interface Sink {
        void accept(double arrival, double wait, double response);
    }

    /** Jobs come in order of time. */
    void submit(double arrival, double size);

    /** Follows the last job. */
    void drain();
}
