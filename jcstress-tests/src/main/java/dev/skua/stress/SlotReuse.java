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

/** The owner refills and sweeps the slot of a fork that a thief may be reading. */
@JCStressTest
@Outcome(
        id = {"0, 1, 2", "1, 0, 2", "1, 2, 0"},
        expect = ACCEPTABLE,
        desc = "Each item has one fate.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class SlotReuse {
    private final ForkDeque<Integer> deque = Items.fill(new ForkDeque<>(1), 1);

    @Actor
    public void owner(III_Result r) {
        r.r1 = Items.orZero(deque.pop());
        deque.push(2);
        deque.sweep();
    }

    @Actor
    public void thief(III_Result r) {
        r.r2 = Items.steal(deque, 1);
    }

    @Arbiter
    public void after(III_Result r) {
        r.r3 = Items.rest(deque);
    }
}
