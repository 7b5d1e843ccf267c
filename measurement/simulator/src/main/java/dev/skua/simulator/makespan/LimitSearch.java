package dev.skua.simulator.makespan;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.OutOfTime;
import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.makespan.Makespans;
import dev.skua.experiment.result.MakespanFigures;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the largest latency, and the most workers, at which a makespan is acceptable. */
final class LimitSearch {
    /**
     * A makespan is acceptable up to this factor times work / workers, as in Khatiri, Trystram and Wagner's <i>Work
     * Stealing Simulator</i>.
     */
    private static final double ACCEPTABLE = 1.1;

    private static final int MOST_WORKERS = 1 << 17;

    private final Scenario scenario;
    private final Application application;
    private final Function<Scenario, OptionalDouble> meanMakespan;
    private boolean cutShort;

    /** {@code meanMakespan} simulates a scenario, and returns empty once time has run out. */
    LimitSearch(Scenario scenario, Application application, Function<Scenario, OptionalDouble> meanMakespan) {
        this.scenario = scenario;
        this.application = application;
        this.meanMakespan = meanMakespan;
    }

    static MakespanFigures.Limits byFit(double work, int workers, double latency) {
        double allowed = (ACCEPTABLE - 1) * work / Makespans.FIT;
        return new MakespanFigures.Limits(
                largest(
                        work * 1e-15,
                        work / Math.E,
                        1e-9,
                        each -> Makespans.overheadScale(work, each) <= allowed / workers),
                Math.max(1, (long) (allowed / Makespans.overheadScale(work, latency))));
    }

    /** Searches for both limits. A limit is null if not even the least value is acceptable, or if time ran out. */
    MakespanFigures.Limits bySimulation() {
        double ideal = Math.max(1e-3, application.work() / scenario.get(Keys.WORKERS));
        Double latency = scenario.get(Keys.WORKERS) == 1
                ? null
                : search(ideal * 1e-6, ideal, 0.01, each -> scenario.with(MakespanKeys.LATENCY, each));
        Double workers = search(
                scenario.get(MakespanKeys.CLUSTERS),
                MOST_WORKERS,
                0.005,
                each -> scenario.with(Keys.WORKERS, (int) each));
        return new MakespanFigures.Limits(latency, workers == null ? null : workers.longValue());
    }

    Optional<Doubt> doubt() {
        return cutShort ? Optional.of(OutOfTime.Plain.NO_LIMITS) : Optional.empty();
    }

    private @Nullable Double search(double least, double most, double tolerance, DoubleFunction<Scenario> varied) {
        Double found = largest(least, most, tolerance, value -> isAcceptable(varied.apply(value)));
        return cutShort ? null : found;
    }

    private boolean isAcceptable(Scenario each) {
        double most = ACCEPTABLE * application.work() / each.get(Keys.WORKERS);
        if (cutShort || application.lowerBound(each.get(Keys.WORKERS)) > most) {
            return false;
        }
        OptionalDouble mean = meanMakespan.apply(each);
        cutShort = mean.isEmpty();
        return mean.orElse(Double.POSITIVE_INFINITY) <= most;
    }

    /**
     * The largest value for which the test holds, or null if it fails at {@code least}. Multiplies by 4 while the test
     * holds, and then bisects to the relative tolerance.
     */
    private static @Nullable Double largest(double least, double most, double tolerance, DoublePredicate holds) {
        if (!holds.test(least)) {
            return null;
        }
        double low = least;
        double high = Math.min(most, 4 * least);
        for (; low < most && holds.test(high); high = Math.min(most, 4 * high)) {
            low = high;
        }
        while (high - low > tolerance * low) {
            double middle = Math.sqrt(low * high);
            boolean good = holds.test(middle);
            low = good ? middle : low;
            high = good ? high : middle;
        }
        return low;
    }
}
