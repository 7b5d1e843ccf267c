package dev.skua.runtime.core;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.skua.runtime.queue.ForkDeque;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A forker joins its task by the fast path, while another thread claims the task without its entry. */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true"},
        expect = ACCEPTABLE,
        desc = "One of them claimed it.")
@Outcome(expect = FORBIDDEN, desc = "It was claimed twice, or never.")
@State
public class JoinAgainstClaim {
    private final ForkDeque<Fork<?>> forks = new ForkDeque<>(2, 0, Fork.IS_SPENT);
    private final Fork<Integer> task = Threadless.task(Threadless.JOB);

    public JoinAgainstClaim() {
        forks.push(task);
    }

    @Actor
    public void forker(ZZ_Result r) {
        r.r1 = forks.popAndClaim(task, Fork.CLAIM);
    }

    @Actor
    public void other(ZZ_Result r) {
        r.r2 = task.claim();
    }
}
