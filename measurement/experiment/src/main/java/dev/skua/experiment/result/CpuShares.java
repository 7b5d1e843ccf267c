package dev.skua.experiment.result;

/**
 * Where the time of the CPUs that this process may use went, in shares of it.
 *
 * @param quota what a cgroup's quota withheld, which the system counts as idle or gives to others
 */
public record CpuShares(double own, double otherProcesses, double hypervisor, double quota, double idle) {
    /** Others do no harm while this much is still idle, or if they take less than this. */
    private static final double ROOM = 0.15;

    /** Time that the hypervisor or a quota takes is taken from a running thread, however much is idle. */
    private static final double MOST_WITHHELD = 0.05;

    /** Whether threads must have waited for a CPU, also for times too short to count as stalls. */
    public boolean crowded() {
        return (otherProcesses > ROOM && idle < ROOM) || hypervisor + quota > MOST_WITHHELD;
    }

    public double lost() {
        return otherProcesses + hypervisor + quota;
    }
}
