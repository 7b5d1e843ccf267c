package dev.skua.experiment.scenario;

/** Who hands a live run's jobs to the pool. */
public enum Arrivals {
    /** Each worker releases its own jobs, so no core is lost to a load generator. */
    OWNER,
    /** One thread calls {@code execute}, which works for any executor. */
    SUBMITTER
}
