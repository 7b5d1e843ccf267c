package dev.skua.runtime.policy;

import java.util.List;

/**
 * The whole of a steal policy. Rates and times are in mean service times, and a worker's load is what waits plus
 * the task in service.
 *
 * @param take how much to take
 * @param threshold the least load of a victim, and of a worker that pushes
 * @param choices the victims looked at in one try, of which the thief steals from the most loaded
 * @param includeSelf whether a thief may draw itself, and so miss
 * @param onEmpty whether a worker tries once, at once, on finishing its last task
 * @param lowWater if above 0, a worker also tries on finishing a task with at most this many left
 * @param escalate if above 0, an idle worker tries another group once after this many misses in a row at home
 * @param pushRate the rate of a loaded worker's tries to hand one task to an idle one
 * @param rebalanceRate the rate of each worker's tries to even its load with another's
 * @param transferDelay the mean of the exponential time that moved tasks travel
 * @param movesChildren whether it is a job's children that move, and not whole jobs
 * @param capacity the most jobs at a worker or on their way to it
 * @param groups whom to ask, and how often
 */
public record StealRules(
        Take take,
        int threshold,
        int choices,
        boolean includeSelf,
        boolean onEmpty,
        int lowWater,
        int escalate,
        double pushRate,
        double rebalanceRate,
        double transferDelay,
        boolean movesChildren,
        int capacity,
        List<Group> groups) {

    public static final int UNBOUNDED = Integer.MAX_VALUE;

    public StealRules {
        if (threshold < 2) {
            throw new IllegalArgumentException(
                    "the threshold counts the task in service, so it is at least 2, not " + threshold);
        }
        groups = List.copyOf(groups);
    }

    /** Rules with none of the papers' variants. */
    public static StealRules plain(Take take, int threshold, List<Group> groups) {
        return new StealRules(take, threshold, 1, false, true, 0, 0, 0, 0, 0, false, UNBOUNDED, groups);
    }

    /** Rules under which an idle worker probes without pause. */
    public static StealRules eager(Take take, int threshold) {
        return plain(take, threshold, Group.single(Double.POSITIVE_INFINITY));
    }

    /** Whether probes come without pause, so that a stealable task never waits while a worker is idle. */
    public boolean isEager() {
        return probeRate(0, 0) == Double.POSITIVE_INFINITY || pushRate == Double.POSITIVE_INFINITY;
    }

    /** Whether the rules are eager, and have a variant with which that has no meaning on finitely many workers. */
    public boolean hasEagerConflict() {
        boolean everywhere =
                groups.stream().allMatch(group -> group.pick().stream().allMatch(chance -> chance > 0));
        boolean pushesOnly = probeRate(0, 0) != Double.POSITIVE_INFINITY;
        boolean plain = choices == 1
                && lowWater == 0
                && rebalanceRate + transferDelay == 0
                && !movesChildren
                && everywhere
                && (pushesOnly ? take.equals(Take.ONE) : pushRate == 0);
        return isEager() && !plain;
    }

    public boolean steals() {
        return !take.isNothing();
    }

    /** Whether idle workers of the group ever probe. */
    public boolean probesWhileIdle(int group) {
        return steals() && groups.get(group).probeRate().stream().anyMatch(rate -> rate > 0);
    }

    /** Whether a worker that finishes a task with {@code left} others to do tries to steal at once. */
    public boolean triesAfterTask(int left) {
        return (lowWater > 0 ? left <= lowWater : onEmpty && left == 0) && steals();
    }

    /** How many tasks an idle thief gets from a victim with this load; 0 is a miss. */
    public int toSteal(int load) {
        return load < threshold ? 0 : take.of(load);
    }

    /** As {@link #toSteal(int)}, for a thief that holds {@code held} jobs already and must stay within the capacity. */
    public int toSteal(int load, int held) {
        return movesChildren ? toSteal(load) : Math.min(toSteal(load), capacity - held);
    }

    /** Whether a worker with this load looks for an idle one. */
    public boolean pushes(int load) {
        return pushRate > 0 && load >= threshold;
    }

    /** How many tasks go from the second worker to the first when they even out; negative the other way. */
    public static int evening(int load, int otherLoad) {
        return (otherLoad - load) / 2;
    }

    /**
     * The chance that a try by a worker of {@code group} goes to {@code target}, after the given number of misses in a
     * row.
     */
    public double pick(int group, int target, int misses) {
        if (escalate == 0 || groups.size() == 1) {
            return pick(group, target);
        }
        if (misses < escalate || target == group) {
            return misses < escalate && target == group ? 1 : 0;
        }
        double away = 1 - pick(group, group);
        return away > 0 ? pick(group, target) / away : 1.0 / (groups.size() - 1);
    }

    /** The count of misses after one more. A try in another group starts it afresh. */
    public int afterMiss(int misses) {
        return misses < escalate && groups.size() > 1 ? misses + 1 : 0;
    }

    /** The chance that a push or a rebalancing goes to {@code target}; also a steal, if there is no escalation. */
    public double pick(int group, int target) {
        return groups.get(group).pick().get(target);
    }

    /** The rate at which an idle worker of {@code group} completes a probe of {@code target}. */
    public double probeRate(int group, int target) {
        return groups.get(group).probeRate().get(target);
    }
}
