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

/** The owner of a job deque takes one of three items while a thief takes a batch of two. */
@JCStressTest
@Outcome(
        id = {"1, 6, 0", "4, 3, 0"},
        expect = ACCEPTABLE,
        desc = "One after the other.")
@Outcome(id = "1, 0, 6", expect = ACCEPTABLE, desc = "The thief lost the race.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class TwoTakers {
    private final JobDeque<Integer> deque = Items.fill(new JobDeque<>(4), 3);

    @Actor
    public void owner(III_Result r) {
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
