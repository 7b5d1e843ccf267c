package dev.skua.experiment.stats;

import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.workloads.Distribution;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Workload;
import java.util.Optional;

/** Poisson arrivals of exponential jobs in one queue before several workers, M/M/N. Times are in mean service times. */
public final class ErlangC {
    private final double chanceToWait;

    /** The number of workers less the offered work. A wait, if there is one, is exponential with this rate. */
    private final double slack;

    /** {@code offered} is the mean number of busy workers, and must be less than {@code workers}. */
    public ErlangC(int workers, double offered) {
        double blocked = 1;
        for (int servers = 1; servers <= workers; servers++) {
            blocked = offered * blocked / (servers + offered * blocked);
        }
        chanceToWait = blocked / (1 - offered / workers * (1 - blocked));
        slack = workers - offered;
    }

    /** The formula for a system, or empty unless its workload is plain Poisson arrivals of exponential jobs. */
    public static Optional<ErlangC> of(QueueingSystem system, int workers) {
        Workload workload = system.workload();
        return workload.equals(Workload.plain(new ServiceLaw.Exponential(), workload.seed()))
                ? Optional.of(new ErlangC(workers, system.utilisation() * workers))
                : Optional.empty();
    }

    public Estimate response() {
        return Estimate.predicted(1 + chanceToWait / slack, chance -> Distribution.fallsTo(this::survival, chance));
    }

    private double survival(double time) {
        // The chance of outlasting the time only through the wait, in a form that holds for a slack near 1.
        double apart = Math.abs(slack - 1);
        double byWaiting =
                Math.exp(-Math.min(1, slack) * time) * (apart == 0 ? time : -Math.expm1(-apart * time) / apart);
        return Math.exp(-time) + chanceToWait * byWaiting;
    }
}
