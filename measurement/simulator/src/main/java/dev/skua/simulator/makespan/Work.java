package dev.skua.simulator.makespan;

/** The work of one makespan run, and which worker holds each part. Worker 0 starts with all of it. */
interface Work {
    /** Starts the worker's next task, and returns when that ends; negative if it has none. */
    double start(int worker, double now);

    /** Ends the worker's task, which may make others ready. */
    void finish(int worker, double now);

    /**
     * Moves some of the victim's work to the thief, for its next {@link #start}. Returns false if there is none to
     * take.
     */
    boolean share(int victim, int thief, double now);

    /** The time at which the victim's current task ends. A steal may have brought it forward. */
    double endOf(int victim);

    boolean isDone();

    /** Whether there is nothing to steal, so that every steal request must fail until some task ends. */
    boolean isBare();
}
