package dev.skua.planner.replay;

import dev.skua.workloads.Stages;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the running jobs of a replica compete for, and what each job does with it.
 *
 * @param cores null if each job is taken to have a core to itself
 * @param limits in the order in which the stages number them
 */
public record Resources(Stages stages, @Nullable Cores cores, List<Limit> limits) {
    public Resources withSize(int limit, int size) {
        List<Limit> changed = new ArrayList<>(limits);
        changed.set(limit, limits.get(limit).withSize(size));
        return new Resources(stages, cores, List.copyOf(changed));
    }
}
