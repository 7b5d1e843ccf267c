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

/** A full job deque grows while a thief steals a batch from it. */
@JCStressTest
@Outcome(
        id = {"1, 6, 0", "4, 3, 0", "1, 0, 6"},
        expect = ACCEPTABLE,
        desc = "Each item has one fate.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class GrowthDuringBatchSteal {
    private final JobDeque<Integer> deque = Items.fill(new JobDeque<>(2), 2);

    @Actor
    public void owner(III_Result r) {
        deque.push(4);
        r.r1 = Items.orZero(deque.take());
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
