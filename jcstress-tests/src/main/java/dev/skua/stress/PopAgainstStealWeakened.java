package dev.skua.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * A weakened copy of {@link PopAgainstSteal}, with no fence in the pop. The stress run fails unless it sees an item
 * taken twice here.
 */
@JCStressTest
@Outcome(
        id = {"2, 1", "0, 3"},
        expect = ACCEPTABLE,
        desc = "Each item has one fate.")
@Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Caught: an item is taken twice.")
@State
public class PopAgainstStealWeakened {
    private final WeakenedDeque deque = new WeakenedDeque(2);

    @Actor
    public void owner(II_Result r) {
        r.r1 = deque.pop(false);
    }

    @Actor
    public void thief(II_Result r) {
        r.r2 = deque.steal(1) + deque.steal(1);
    }
}
