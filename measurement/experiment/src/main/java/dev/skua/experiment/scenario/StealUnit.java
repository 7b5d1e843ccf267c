package dev.skua.experiment.scenario;

/** What moves between workers. */
public enum StealUnit {
    /** A job that has not started, with all its children to come. */
    JOB,
    /** A child of a job that has started. */
    CHILD
}
