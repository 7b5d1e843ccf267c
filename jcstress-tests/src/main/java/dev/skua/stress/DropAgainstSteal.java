package dev.skua.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.skua.runtime.queue.ForkDeque;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** The owner drops the three newer of four items at once and pushes a fifth, while a thief goes for them all. */
@JCStressTest
@Outcome(id = "1, 16", expect = ACCEPTABLE, desc = "The first and the last were each taken once.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class DropAgainstSteal {
    private final ForkDeque<Integer> deque = Items.fill(new ForkDeque<>(8, 0, item -> item > 1 && item < 16), 4);
    private int stolen;

    @Actor
    public void owner() {
        deque.dropSpent();
        deque.push(16);
    }

    @Actor
    public void thief() {
        stolen = Items.steal(deque, 5);
    }

    @Arbiter
    public void after(II_Result r) {
        int taken = stolen + Items.rest(deque);
        r.r1 = taken & 1;
        r.r2 = taken & -16;
    }
}
