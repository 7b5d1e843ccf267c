package dev.skua.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * A weakened copy of {@link BatchAgainstPop}, with one compare-and-set for the whole batch. The stress run fails unless
 * it sees an item taken twice here.
 */
@JCStressTest
@Outcome(
        id = {"6, 1", "4, 3", "6, 0"},
        expect = ACCEPTABLE,
        desc = "No item is taken twice.")
@Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Caught: an item is taken twice.")
@State
public class BatchAgainstPopWeakened {
    private final WeakenedDeque deque = new WeakenedDeque(3);

    @Actor
    public void owner(II_Result r) {
        r.r1 = deque.pop(true) + deque.pop(true);
    }

    @Actor
    public void thief(II_Result r) {
        r.r2 = deque.steal(2);
    }
}
