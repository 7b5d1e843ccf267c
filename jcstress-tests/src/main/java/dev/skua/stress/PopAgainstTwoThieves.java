package dev.skua.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.skua.runtime.queue.ForkDeque;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** The owner and two thieves race for two forks. It needs three CPUs. */
@JCStressTest
@Outcome(
        id = {"2, 1, 0", "2, 0, 1", "0, 1, 2", "0, 2, 1"},
        expect = ACCEPTABLE,
        desc = "Each item has one fate.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class PopAgainstTwoThieves {
    private final ForkDeque<Integer> deque = Items.fill(new ForkDeque<>(2), 2);

    @Actor
    public void owner(III_Result r) {
        r.r1 = Items.orZero(deque.pop());
    }

    @Actor
    public void first(III_Result r) {
        r.r2 = Items.steal(deque, 1);
    }

    @Actor
    public void second(III_Result r) {
        r.r3 = Items.steal(deque, 1);
    }
}
