package dev.skua.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.skua.runtime.queue.JobDeque;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** A job deque that has grown shrinks while a thief steals from it. */
@JCStressTest
@Outcome(
        id = {"2, 1, 0", "1, 2, 0", "1, 0, 2"},
        expect = ACCEPTABLE,
        desc = "Each item has one fate.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class ShrinkDuringSteal {
    private final JobDeque<Integer> deque = Items.fill(new JobDeque<>(1), 1);

    public ShrinkDuringSteal() {
        deque.reserve(32);
    }

    @Actor
    public void owner(III_Result r) {
        deque.shrink();
        deque.push(2);
        r.r1 = Items.orZero(deque.take());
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
