package dev.skua.simulator.makespan;

/** What the workers of one makespan run hold. Worker 0 starts with all of it. */
interface Work {
    /** Starts the worker's next task, and returns when that ends; negative if it has none. */
    double start(int worker, double now);

    /** Ends the worker's task, which may make others ready. */
    void finish(int worker, double now);

    /** Gives the thief something of the victim's for its next {@link #start}, and says whether there was any. */
    boolean share(int victim, int thief, double now);

    /** When a victim's task ends, now that it has been robbed. */
    double endOf(int victim);

    boolean isDone();

    /** Whether no request can succeed until some task ends. */
    boolean isBare();
}
