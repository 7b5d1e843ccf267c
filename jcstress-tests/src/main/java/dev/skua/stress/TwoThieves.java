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

/** Two thieves go for batches of the same three jobs. */
@JCStressTest
@Outcome(
        id = {"3, 4, 0", "4, 3, 0", "3, 0, 4", "0, 3, 4"},
        expect = ACCEPTABLE,
        desc = "Each item has one fate.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class TwoThieves {
    private final JobDeque<Integer> deque = Items.fill(new JobDeque<>(4), 3);

    @Actor
    public void first(III_Result r) {
        r.r1 = Items.steal(deque, 2);
    }

    @Actor
    public void second(III_Result r) {
        r.r2 = Items.steal(deque, 2);
    }

    @Arbiter
    public void after(III_Result r) {
        r.r3 = Items.rest(deque);
    }
}
