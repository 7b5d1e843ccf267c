package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/**
 * A weakened copy of {@link CancelAgainstJobInPlace}, with no claim, and so no fence, between the worker's change of
 * scope and its check for a cancel. The stress run fails unless it sees the two sides miss each other here.
 */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "One side saw the other.")
@Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Caught: the interrupt would reach the wrong job.")
@State
public class CancelAgainstJobInPlaceWeakened {
    private final OnTopOfJob stack = new OnTopOfJob();

    @Actor
    public void worker(ZZ_Result r) {
        r.r1 = stack.opensScopeAndSeesCancel(false);
    }

    @Actor
    public void canceller(ZZ_Result r) {
        r.r2 = stack.cancelsAndSeesJobOnTop();
    }
}
