package dev.skua.runtime;

import dev.skua.runtime.harness.Harness;
import dev.skua.runtime.harness.WorkerPort;
import dev.skua.runtime.policy.StealRules;

/** Gives the harness what it needs of this package's internals. */
final class HarnessAccess implements Harness.Access {
    @Override
    public Scheduler start(StealRules rules, Harness harness) {
        return new Scheduler(new Settings(
                harness.sources().size(), rules, "skua-live", true, null, null, 0, 0, false, false, 0, harness));
    }

    @Override
    public WorkerPort currentPort() {
        Worker worker = Worker.current();
        if (worker == null || worker.port == null) {
            throw new IllegalStateException("the caller is not a worker");
        }
        return worker.port;
    }
}
