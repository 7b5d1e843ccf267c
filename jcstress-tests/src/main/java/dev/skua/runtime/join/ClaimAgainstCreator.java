package dev.skua.runtime.join;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.skua.runtime.Threadless;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A task's creator claims it with no compare-and-set, while another thread claims it too. */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true"},
        expect = ACCEPTABLE,
        desc = "One of them ran it.")
@Outcome(expect = FORBIDDEN, desc = "It ran twice, or never.")
@State
public class ClaimAgainstCreator {
    /** A claim of a task that has not been forked changes nothing in it, so all trials share one. */
    private static final Joiner CREATOR = Threadless.resting().roster.worker(0).joiner;

    private final Fork<Integer> task = new Fork<>(CREATOR) {
        @Override
        protected Integer compute() {
            return 1;
        }
    };

    @Actor
    public void creator(ZZ_Result r) {
        r.r1 = task.tryRunOwn(CREATOR, false, false);
    }

    @Actor
    public void other(ZZ_Result r) {
        r.r2 = task.tryRun(Fork.NEW, null, null, null);
    }
}
