package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** The last searcher goes idle while a busy worker forks. */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "The worker saw the task, or was woken.")
@Outcome(expect = FORBIDDEN, desc = "The task is stranded.")
@State
public class ParkAgainstFork {
    private final StartLine start = new StartLine();
    private final Pool pool = Threadless.searcherAndBusyWorker();
    private final Joiner joiner = pool.registry.fixed(1).joiner;
    private final Fork<Integer> task = Threadless.task(Threadless.JOB);

    @Actor
    public void searcher(ZZ_Result r) {
        start.await();
        r.r1 = Threadless.goesIdleAndSees(pool);
    }

    @Actor
    public void forker() {
        start.awaitAndDelayStores();
        joiner.forkAndSignal(task, false);
    }

    @Arbiter
    public void after(ZZ_Result r) {
        r.r2 = pool.idle.searching() > 0;
    }
}
