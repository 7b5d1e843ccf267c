package dev.skua.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.skua.runtime.queue.ForkDeque;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** The owner pops two of three forks while a thief takes two. */
@JCStressTest
@Outcome(
        id = {"6, 1, 0", "4, 3, 0"},
        expect = ACCEPTABLE,
        desc = "The middle item has one taker.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class BatchAgainstPop {
    private final ForkDeque<Integer> deque = Items.fill(new ForkDeque<>(4), 3);

    @Actor
    public void owner(III_Result r) {
        r.r1 = Items.orZero(deque.pop()) + Items.orZero(deque.pop());
    }

    @Actor
    public void thief(III_Result r) {
        r.r2 = Items.steal(deque, 2);
    }

    @Arbiter
    public void after(III_Result r) {
        r.r3 = Items.rest(deque);
    }
}
