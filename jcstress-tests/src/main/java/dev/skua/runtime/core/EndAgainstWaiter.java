package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/**
 * A task ends, with no fence, while a waiter sets its flag. Each may miss the other, which is why waiters look again by
 * themselves. A waiter that does see the end must see the result.
 */
@JCStressTest
@Outcome(
        id = {"0", "1"},
        expect = ACCEPTABLE,
        desc = "The waiter saw no end, or the end and its result.")
@Outcome(expect = FORBIDDEN, desc = "The waiter saw the end without its result.")
@State
public class EndAgainstWaiter {
    private final Fork<Integer> task = Threadless.task(Threadless.JOB);

    @Actor
    public void runner() {
        task.tryRun(null);
    }

    @Actor
    public void waiter(I_Result r) {
        task.hasWaiters = true;
        r.r1 = !task.hasEnded() ? 0 : task.outcome instanceof Integer result ? result : -1;
    }
}
