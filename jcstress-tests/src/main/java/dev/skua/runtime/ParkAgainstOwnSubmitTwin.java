package dev.skua.runtime;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;

import dev.skua.runtime.core.Pool;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** {@link ParkAgainstOwnSubmit} with a push that only releases. The run fails unless this does. */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "The worker saw the job, or was woken.")
@Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Caught: the wake-up is lost.")
@State
public class ParkAgainstOwnSubmitTwin {
    private final Pool pool = Threadless.searcherAndBusyWorker();
    private final AtomicLong bottom = new AtomicLong();

    @Actor
    public void worker(ZZ_Result r) {
        pool.idle.goIdle(pool.roster.fixed(0).parker);
        r.r1 = bottom.get() > 0;
    }

    @Actor
    public void submitter(ZZ_Result r) {
        bottom.setRelease(1);
        if (pool.idle.wantsWake()) {
            pool.idle.wake(pool.roster.fixed(0).parker);
        }
    }

    @Arbiter
    public void after(ZZ_Result r) {
        r.r2 = pool.idle.searching() > 0;
    }
}
