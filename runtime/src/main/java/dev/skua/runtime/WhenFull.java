package dev.skua.runtime;

/**
 * What a submission does while as many jobs wait as {@link Scheduler.Builder#maxWaiting} allows. Timers are accepted
 * whatever the bound, and after a shutdown every submission is rejected.
 */
public enum WhenFull {
    /** The submission throws {@link java.util.concurrent.RejectedExecutionException}. */
    REJECT,

    /**
     * The submitting thread runs the job before the call returns, and {@code execute} throws what the job throws. A
     * {@link Task} needs a worker, so submitting one behaves as under {@link #BLOCK}. So does any submission by a
     * worker of a scheduler that has {@link Scheduler.Builder#runInPlace runInPlace(false)}.
     */
    CALLER_RUNS,

    /**
     * The submitting thread waits for a place. A shutdown or an interrupt ends the wait with a {@link
     * java.util.concurrent.RejectedExecutionException}, and the interrupt status stays set. One of the scheduler's own
     * workers does not wait, since it might wait for itself; its job is accepted beyond the bound.
     */
    BLOCK
}
