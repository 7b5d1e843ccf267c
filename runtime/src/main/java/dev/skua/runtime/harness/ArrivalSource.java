package dev.skua.runtime.harness;

/**
 * One worker's own arrivals. Only that worker calls the source, so no core is lost to a separate thread that generates
 * jobs.
 */
public interface ArrivalSource {
    /** The delay of an event that will not happen. */
    long NEVER = Long.MAX_VALUE;

    /** Hands over every job that is due, and returns the nanoseconds until the next one, or {@link #NEVER}. */
    long release(WorkerPort worker);

    /** Waits while the worker is idle: for about {@code nanos} at most, and no longer than until it is unparked. */
    void awaitArrival(long nanos);

    /** Waits for a timer of the policy, which may fire a little early if it is right on average. Says whether it is due. */
    boolean awaitTimer(long nanos);
}
