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

/** A full fork deque grows, and then reuses the new ring, while a thief steals from it. */
@JCStressTest
@Outcome(id = "8, 3, 4", expect = ACCEPTABLE, desc = "The thief got the two oldest.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class GrowthDuringSteal {
    private final ForkDeque<Integer> deque = Items.fill(new ForkDeque<>(2), 2);

    @Actor
    public void owner(III_Result r) {
        deque.push(4);
        deque.push(8);
        r.r1 = Items.orZero(deque.pop());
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
