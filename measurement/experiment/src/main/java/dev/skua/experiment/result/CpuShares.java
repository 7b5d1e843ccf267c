package dev.skua.experiment.result;

/**
 * How the time of the CPUs that this process may use was spent, as shares of the total.
 *
 * @param quota the share that a cgroup's quota withheld, which the system counts as idle or gives to others
 */
public record CpuShares(double own, double otherProcesses, double hypervisor, double quota, double idle) {
    /**
     * Other processes do no harm while this share of the CPU time is still idle, or if they take less than this share.
     */
    private static final double ROOM = 0.15;

    /**
     * The share that the hypervisor and a quota may take together. They take it from a running thread, so idle CPUs do
     * not make up for it.
     */
    private static final double MOST_WITHHELD = 0.05;

    /** Whether threads must have waited for a CPU, also for times too short to count as stalls. */
    public boolean crowded() {
        return (otherProcesses > ROOM && idle < ROOM) || hypervisor + quota > MOST_WITHHELD;
    }

    public double lost() {
        return otherProcesses + hypervisor + quota;
    }
}
