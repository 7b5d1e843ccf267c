package dev.skua.runtime.core;

import java.util.List;

/** A worker that is about to run a job in place, with the two sides of the protocol in {@link Interrupts}. */
final class OnTopOfJob {
    /** No trial changes the pool, so they share one. */
    private static final Pool POOL = Threadless.resting();

    private final Worker worker = new Worker(POOL, 0, true);
    private final JobFuture<Integer> job = new JobFuture<>(() -> 1);
    private final Scope outer = worker.joiner.scope;
    private final Scope inner = outer.openForJobInPlace(List.of(job), false);

    boolean opensScopeAndSeesCancel(boolean claims) {
        worker.joiner.scope = inner;
        if (claims) {
            job.casState(Awaitable.NEW, Awaitable.RUNNING);
        }
        return worker.interrupts.mark() != 0;
    }

    boolean cancelsAndSeesJobOnTop() {
        return !worker.interrupts.interruptJob(outer).isEmpty();
    }
}
