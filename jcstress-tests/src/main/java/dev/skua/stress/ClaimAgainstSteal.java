package dev.skua.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.skua.runtime.queue.ForkDeque;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * The owner pops the newer of two items with its claim as the only fence, and pushes a third, while a thief goes for
 * all. If the thief could take the popped index too, the top would pass the third item. {@link PopAgainstStealWeakened}
 * is the pop with no fence.
 */
@JCStressTest
@Outcome(id = "1, 4", expect = ACCEPTABLE, desc = "The first and the last were each taken once.")
@Outcome(expect = FORBIDDEN, desc = "An item is lost or taken twice.")
@State
public class ClaimAgainstSteal {
    private final ForkDeque<Integer> deque = Items.fill(new ForkDeque<>(4), 2);
    private final AtomicInteger state = new AtomicInteger();
    private int stolen;

    @Actor
    public void owner() {
        deque.popAndClaim(2, item -> state.compareAndSet(0, 1));
        deque.push(4);
    }

    @Actor
    public void thief() {
        stolen = Items.steal(deque, 3);
    }

    @Arbiter
    public void after(II_Result r) {
        int taken = stolen + Items.rest(deque);
        r.r1 = taken & 1;
        r.r2 = taken & -4;
    }
}
