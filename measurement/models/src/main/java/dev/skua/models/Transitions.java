package dev.skua.models;

/** Receives what can happen to a worker. */
interface Transitions {
    enum Cause {
        /** Jobs come from outside, or are spawned. */
        ARRIVAL,
        /** The worker is done with the job in service. */
        SERVICE_END,
        OTHER
    }

    /** A change of one worker. */
    void solo(WorkerState from, WorkerState to, double rate, Cause cause);

    /**
     * A worker's try to meet another of the target group.
     *
     * @param chooses whether it meets the most loaded of several
     */
    Try attempt(WorkerState from, int target, Cause cause, boolean chooses);

    /** Receives the outcomes of a try. For any one partner, their rates add up to the rate of the try. */
    interface Try {
        /** What happens if the partner is in state {@code other}; {@code moved} tasks come from it, or go to it if negative. */
        void meets(WorkerState to, WorkerState other, WorkerState otherTo, int moved, double rate);

        /** What happens if the worker draws itself, which only one of finitely many can. */
        void findsNobody(WorkerState to, double rate);
    }
}
