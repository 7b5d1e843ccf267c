package dev.skua.runtime;

import dev.skua.runtime.harness.Harness;
import dev.skua.runtime.policy.StealRules;

/** Gives the harness what it needs of this package's internals. */
final class HarnessAccess implements Harness.Access {
    @Override
    public Scheduler start(StealRules rules, Harness harness) {
        return new Scheduler(new Settings(
                harness.sources().size(),
                rules,
                "skua-live",
                true,
                null,
                null,
                0,
                0,
                harness.pinned(),
                false,
                0,
                harness));
    }

    @Override
    public int waitingJobs(Scheduler scheduler, int worker) {
        return scheduler.pool.stations[worker].waitingJobs();
    }
}
