package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** The last searcher goes idle while a job comes from outside. */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "The worker saw the job, or was woken.")
@Outcome(expect = FORBIDDEN, desc = "The job is stranded.")
@State
public class ParkAgainstSubmit {
    private final Pool pool = Threadless.searcherAndBusyWorker();

    @Actor
    public void worker(ZZ_Result r) {
        r.r1 = Threadless.goesIdleAndSees(pool);
    }

    @Actor
    public void submitter(ZZ_Result r) {
        pool.admission.submitTo(pool.registry.fixed(1), Threadless.JOB);
    }

    @Arbiter
    public void after(ZZ_Result r) {
        r.r2 = pool.idle.searching() > 0;
    }
}
