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

/** A thief sees a pushed fork whole or not at all. */
@JCStressTest
@Outcome(
        id = {"2, 0, 1", "2, 1, 0", "0, 3, 0"},
        expect = ACCEPTABLE,
        desc = "Each item has one fate.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class PushAgainstSteal {
    private final ForkDeque<Integer> deque = Items.fill(new ForkDeque<>(2), 0);

    @Actor
    public void owner(III_Result r) {
        deque.push(1);
        deque.push(2);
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
