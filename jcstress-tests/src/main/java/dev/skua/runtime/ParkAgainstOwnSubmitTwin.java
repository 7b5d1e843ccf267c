package dev.skua.runtime;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** {@link ParkAgainstOwnSubmit} with no fence after the push. The run fails unless this does. */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "The worker saw the job, or was woken.")
@Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Caught: the wake-up is lost.")
@State
public class ParkAgainstOwnSubmitTwin {
    private final Pool pool = Threadless.searcherAndBusyWorker();

    @Actor
    public void worker(ZZ_Result r) {
        pool.idle.rest(pool.stations[0].seat);
        r.r1 = pool.hasLootFor(pool.stations[0]);
    }

    @Actor
    public void submitter(ZZ_Result r) {
        pool.stations[1].jobs.push(Threadless.JOB);
        pool.offer(pool.stations[1]);
    }

    @Arbiter
    public void after(ZZ_Result r) {
        r.r2 = pool.idle.searching() > 0;
    }
}
