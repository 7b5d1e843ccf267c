package dev.skua.models;

/**
 * All that the future of one worker depends on.
 *
 * @param load the jobs that wait plus the one in service
 * @param phase the phase of the job in service; see {@link JobProcess}
 * @param flight the jobs on their way to the worker
 * @param transit the stage of their journey
 * @param gap the phase of the worker's arrivals
 * @param target the group that an idle worker is probing
 * @param misses an idle worker's misses in a row, where they matter
 */
record WorkerState(int group, int load, int phase, int flight, int transit, int gap, int target, int misses) {
    int jobs() {
        return load + flight;
    }

    int waiting() {
        return Math.max(0, load - 1) + flight;
    }

    /**
     * This state with another load and phase, both those of a busy worker. The probe's target and the misses are
     * cleared.
     */
    WorkerState with(int newLoad, int newPhase) {
        return new WorkerState(group, newLoad, newPhase, flight, transit, gap, 0, 0);
    }

    /** The state of a worker that serves the same job in the same phase, and holds no other. */
    WorkerState alone() {
        return new WorkerState(group, 1, phase, 0, 0, 0, 0, 0);
    }

    WorkerState withGap(int newGap) {
        return new WorkerState(group, load, phase, flight, transit, newGap, target, misses);
    }

    /**
     * This state with jobs in transit to the worker. The probe's target and the misses are cleared, since a worker does
     * not probe while it awaits a transfer.
     */
    WorkerState withFlight(int jobs, int stage) {
        return new WorkerState(group, load, phase, jobs, stage, gap, 0, 0);
    }

    WorkerState idle(int newTarget, int newMisses) {
        return new WorkerState(group, 0, 0, flight, transit, gap, newTarget, newMisses);
    }

    static WorkerState empty(int group) {
        return new WorkerState(group, 0, 0, 0, 0, 0, 0, 0);
    }
}
