package dev.skua.runtime.policy;

import dev.skua.runtime.StealPolicy;
import java.util.List;

/**
 * The whole of a {@link StealPolicy}. Rates are per mean service time, and a worker's load is what waits plus the task
 * in service.
 *
 * @param take how much to take
 * @param threshold the least load of a victim
 * @param includeSelf whether a thief may draw itself, and so miss
 * @param onEmpty whether a worker tries once, at once, on finishing its last task
 * @param groups whom to ask, and how often
 */
public record StealRules(Take take, int threshold, boolean includeSelf, boolean onEmpty, List<Group> groups)
        implements StealPolicy {

    public StealRules {
        if (threshold < 2) {
            throw new IllegalArgumentException(
                    "the threshold counts the task in service, so it is at least 2, not " + threshold);
        }
        groups = List.copyOf(groups);
    }

    /** Rules under which an idle worker probes without pause. */
    public static StealRules eager(Take take, int threshold) {
        return new StealRules(take, threshold, false, true, Group.single(Double.POSITIVE_INFINITY));
    }

    /** Whether idle workers probe without pause, so that a stealable task never waits while one is idle. */
    public boolean isEager() {
        return probeRate(0, 0) == Double.POSITIVE_INFINITY;
    }

    public boolean steals() {
        return !take.isNothing();
    }

    /** Whether a worker that finishes a task with {@code left} others to do tries to steal at once. */
    public boolean triesAfterTask(int left) {
        return onEmpty && left == 0 && steals();
    }

    /** How many tasks a thief gets from a victim with this load; 0 is a miss. */
    public int loot(int load) {
        return load < threshold ? 0 : take.of(load);
    }

    /** The chance that a try by a worker of {@code group} goes to {@code target}. */
    public double pick(int group, int target) {
        return groups.get(group).pick().get(target);
    }

    /** The rate at which an idle worker of {@code group} completes a probe of {@code target}. */
    public double probeRate(int group, int target) {
        return groups.get(group).probeRate().get(target);
    }
}
