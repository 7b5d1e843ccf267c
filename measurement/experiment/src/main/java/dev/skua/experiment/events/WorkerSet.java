package dev.skua.experiment.events;

import dev.skua.runtime.policy.Victims;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A set of workers that can give a random member of a group in constant time. */
public final class WorkerSet {
    private final Victims victims;

    /**
     * The members, by group. Each group owns the indices of its workers, and its members are packed at the start of
     * them.
     */
    private final int[] members;

    private final int[] positions;
    private final int[] sizes;

    public WorkerSet(Victims victims, int workers) {
        this.victims = victims;
        members = new int[workers];
        positions = new int[workers];
        sizes = new int[victims.groups()];
        Arrays.fill(positions, -1);
    }

    public boolean has(int worker) {
        return positions[worker] >= 0;
    }

    public void set(int worker, boolean member) {
        if (member == has(worker)) {
            return;
        }
        int group = victims.groupOf(worker);
        if (member) {
            positions[worker] = victims.firstOf(group) + sizes[group]++;
            members[positions[worker]] = worker;
        } else {
            int last = members[victims.firstOf(group) + --sizes[group]];
            members[positions[worker]] = last;
            positions[last] = positions[worker];
            positions[worker] = -1;
        }
    }

    /** A random one of the members that are nearest to the worker, or {@link Victims#NOBODY}. */
    public int nearest(int worker, RandomGenerator random) {
        if (sizes.length == 1) {
            return sizes[0] == 0 ? Victims.NOBODY : members[random.nextInt(sizes[0])];
        }
        int home = victims.groupOf(worker);
        int chosen = Victims.NOBODY;
        int seen = 0;
        for (int place = 0; place < sizes.length; place++) {
            int group = victims.nearest(worker, place);
            if (seen > 0 && victims.distance(home, group) > victims.distance(home, victims.groupOf(chosen))) {
                break;
            }
            seen += sizes[group];
            int drawn = sizes[group] == 0 ? 0 : random.nextInt(seen);
            chosen = drawn < sizes[group] ? members[victims.firstOf(group) + drawn] : chosen;
        }
        return chosen;
    }
}
