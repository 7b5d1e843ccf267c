package dev.skua.runtime.harness;

/** A worker as the job that it is running sees it. */
public interface WorkerPort {
    int index();

    /**
     * Does what has fallen due while the job runs, such as releasing arrivals, and returns the nanoseconds until it
     * should be called again, or {@link ArrivalSource#NEVER}.
     */
    long attend();
}
