package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/**
 * A weakened copy of {@link ParkAgainstFork} and {@link ParkAgainstInvokeAll}, with no fence after the push. The stress
 * run fails unless it sees a lost wake-up here.
 */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "The worker saw the task, or was woken.")
@Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Caught: the wake-up is lost.")
@State
public class ParkAgainstForkWeakened {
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
        joiner.forks.pushUnfenced(task);
        joiner.signal();
    }

    @Arbiter
    public void after(ZZ_Result r) {
        r.r2 = pool.idle.searching() > 0;
    }
}
