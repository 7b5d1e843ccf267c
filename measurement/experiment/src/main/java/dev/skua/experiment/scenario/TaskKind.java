package dev.skua.experiment.scenario;

/** What a live job does with its service time. */
public enum TaskKind {
    /** Burns a core. */
    SPIN,
    /** Waits, so that a small host can run many workers. */
    SLEEP,
    /** Reads its way through memory that belongs to the worker at which the job arrived. */
    MEMORY
}
