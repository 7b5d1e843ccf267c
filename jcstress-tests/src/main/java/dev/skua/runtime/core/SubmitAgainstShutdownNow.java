package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A submission races {@code shutdownNow}. With no thread to run it, the job is either rejected or returned. */
@JCStressTest
@Outcome(id = "true, true", expect = ACCEPTABLE, desc = "Accepted and returned.")
@Outcome(id = "false, false", expect = ACCEPTABLE, desc = "Rejected.")
@Outcome(expect = FORBIDDEN, desc = "The job is stranded.")
@State
public class SubmitAgainstShutdownNow {
    private final Pool pool = Threadless.resting();

    @Actor
    public void submitter(ZZ_Result r) {
        r.r1 = Threadless.accepts(pool);
    }

    @Actor
    public void closer(ZZ_Result r) {
        r.r2 = !pool.lifecycle.stop().isEmpty();
    }
}
