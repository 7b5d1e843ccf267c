package dev.skua.runtime;

import dev.skua.runtime.metrics.Counters;

/**
 * Counts of one worker or of a whole scheduler since it started. They are read without stopping the workers, so they
 * add up exactly only when the scheduler is quiet.
 */
public final class Stats {
    private final long[] counts;

    Stats(long[] counts) {
        this.counts = counts;
    }

    /** Jobs accepted. Forks are not counted here, nor as completed or failed. */
    public long submitted() {
        return counts[Counters.SUBMITTED];
    }

    /** Jobs that returned normally, or were cancelled before they started. */
    public long completed() {
        return counts[Counters.COMPLETED];
    }

    /** Jobs that threw, including those whose exception went into a future from {@code submit}. */
    public long failed() {
        return counts[Counters.FAILED];
    }

    /**
     * Submissions that threw {@code RejectedExecutionException}, at the bound or after a shutdown. A job that its
     * submitter runs under {@link WhenFull#CALLER_RUNS} counts as submitted, and not here.
     */
    public long rejected() {
        return counts[Counters.REJECTED];
    }

    /** Jobs and forks that wait now. */
    public long waiting() {
        return Math.max(0, counts[Counters.WAITING]);
    }

    /** Steal attempts that took at least one task. */
    public long steals() {
        return counts[Counters.STEALS];
    }

    /** Steal attempts that found nothing to take. */
    public long emptySteals() {
        return counts[Counters.EMPTY_STEALS];
    }

    /** Steal attempts that saw a task and lost it to another taker. */
    public long lostSteals() {
        return counts[Counters.LOST_STEALS];
    }

    /** Jobs and forks that steals moved. */
    public long tasksStolen() {
        return counts[Counters.TASKS_STOLEN];
    }

    /** Steals from a worker of another node. */
    public long remoteSteals() {
        return counts[Counters.REMOTE_STEALS];
    }

    /** Times that a worker parked for lack of work. */
    public long parks() {
        return counts[Counters.PARKS];
    }

    @Override
    public String toString() {
        return "Stats[submitted=%d, completed=%d, failed=%d, waiting=%d, steals=%d, tasksStolen=%d, parks=%d, rejected=%d]"
                .formatted(submitted(), completed(), failed(), waiting(), steals(), tasksStolen(), parks(), rejected());
    }
}
