package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A worker begins to run a job in place while the job under it is cancelled. */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "One side saw the other.")
@Outcome(expect = FORBIDDEN, desc = "The interrupt would reach the wrong job.")
@State
public class CancelAgainstJobInPlace {
    private final OnTopOfJob stack = new OnTopOfJob();

    @Actor
    public void worker(ZZ_Result r) {
        r.r1 = stack.opensScopeAndSeesCancel(true);
    }

    @Actor
    public void canceller(ZZ_Result r) {
        r.r2 = stack.cancelsAndSeesJobOnTop();
    }
}
