package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A submission races a shutdown. A job that is accepted keeps the pool from ending; one that is rejected does not. */
@JCStressTest
@Outcome(id = "true, false", expect = ACCEPTABLE, desc = "Accepted, and waiting for its worker.")
@Outcome(id = "false, true", expect = ACCEPTABLE, desc = "Rejected, and the pool has ended.")
@Outcome(expect = FORBIDDEN, desc = "The job is stranded.")
@State
public class SubmitAgainstShutdown {
    private final Pool pool = Threadless.resting();

    @Actor
    public void submitter(ZZ_Result r) {
        r.r1 = Threadless.accepts(pool);
    }

    @Actor
    public void closer(ZZ_Result r) {
        pool.lifecycle.shutdown();
    }

    @Arbiter
    public void after(ZZ_Result r) {
        r.r2 = pool.lifecycle.isTerminated();
    }
}
