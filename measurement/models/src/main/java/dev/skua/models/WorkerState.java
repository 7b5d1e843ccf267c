package dev.skua.models;

/**
 * All that the future of one worker depends on.
 *
 * @param load the jobs that wait plus the one in service
 * @param phase that of the job in service
 * @param flight the jobs on their way to the worker
 * @param target the group that an idle worker is probing
 * @param misses an idle worker's misses in a row, where they matter
 */
record WorkerState(int group, int load, int phase, int flight, int target, int misses) {
    int jobs() {
        return load + flight;
    }

    int waiting() {
        return Math.max(0, load - 1) + flight;
    }

    /** Of a worker that is busy before and after. */
    WorkerState with(int newLoad, int newPhase) {
        return new WorkerState(group, newLoad, newPhase, flight, 0, 0);
    }

    /** The same job in service, with nothing else there. */
    WorkerState alone() {
        return new WorkerState(group, 1, phase, 0, 0, 0);
    }
}
