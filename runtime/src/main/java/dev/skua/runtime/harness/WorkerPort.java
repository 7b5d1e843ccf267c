package dev.skua.runtime.harness;

/** The view of a worker that its {@link ArrivalSource} and its running job have. */
public interface WorkerPort {

    /** Puts a job at the end of this worker's own deque. */
    void submit(Runnable job);

    /** The jobs in this worker's queues or on their way to it. */
    int waitingJobs();

    /**
     * Does what has fallen due while the job runs, such as releasing arrivals, and returns the nanoseconds until it
     * should be called again, or {@link ArrivalSource#NEVER}.
     */
    long attend();
}
