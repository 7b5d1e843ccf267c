package dev.skua.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.skua.runtime.queue.JobDeque;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** The owner clears the second of four jobs out of its deque, while a thief takes a batch of two. */
@JCStressTest
@Outcome(
        id = {"13", "15"},
        expect = ACCEPTABLE,
        desc = "Each of the other three was taken once.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class RemovalAgainstBatchSteal {
    private final JobDeque<Integer> deque = Items.fill(new JobDeque<>(4), 4);
    private int stolen;

    @Actor
    public void owner() {
        deque.removeIf(item -> item == 2);
    }

    @Actor
    public void thief() {
        stolen = Items.steal(deque, 2);
    }

    @Arbiter
    public void after(I_Result r) {
        r.r1 = stolen + Items.rest(deque);
    }
}
