package dev.skua.simulator.plan;

import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.plan.DrawnTraffic;
import dev.skua.experiment.plan.TracedTraffic;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.stats.Summary;
import dev.skua.workloads.ServiceLaw;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Says whether chance in the simulation may have decided an answer. */
final class Doubts {
    /** An answer is sure if it is the right one for some goal within this share of the given one. */
    private static final double PRECISION = 0.02;

    /** A sample's load may be off by this share of the capacity that is to spare. */
    private static final double LOAD_ERROR = 0.2;

    private Doubts() {}

    /** Behind a long job the wait grows with the square of its size, so a mean settles only if the sizes have a fourth moment. */
    static boolean hasWildMean(ServiceLaw law) {
        return law instanceof ServiceLaw.Pareto pareto && pareto.shape() <= 4;
    }

    static Optional<Doubt> of(Forecast forecast, List<Goal> goals, int workers) {
        boolean isSteady = forecast.traffic instanceof DrawnTraffic;
        if (forecast.isExact()
                || (forecast.traffic instanceof TracedTraffic trace
                        && !trace.isDrawn()
                        && forecast.design.sharesAll())) {
            return Optional.empty();
        }
        double unit = 1e3 * forecast.unit;
        if (forecast.traffic instanceof DrawnTraffic stream) {
            double load = forecast.load(workers, 1);
            if (!stream.spansBursts()) {
                return Optional.of(PlanDoubt.Plain.TOO_FEW_BURSTS);
            } else if (load * Math.abs(stream.drawnOffered() / stream.offered() - 1) > LOAD_ERROR * (1 - load)) {
                return Optional.of(PlanDoubt.Plain.UNLUCKY_LOAD);
            }
        }
        Summary own = forecast.responses(workers);
        if (isSteady && own.brevity().or(own.batches()::unsteadiness).isPresent()) {
            return Optional.of(PlanDoubt.Plain.SLOW_QUEUE);
        }
        if (goals.stream().anyMatch(goal -> unit * bound(own.estimate(), goal, 1) > (1 + PRECISION) * goal.millis())) {
            return Optional.of(new PlanDoubt.MayBeTooFew(workers));
        }
        if (workers == 1 || forecast.load(workers - 1, 1) >= 1) {
            return Optional.empty();
        }
        Estimate fewer = forecast.responses(workers - 1).estimate();
        return goals.stream().allMatch(goal -> unit * bound(fewer, goal, 0) < (1 - PRECISION) * goal.millis())
                ? Optional.of(new PlanDoubt.FewerMayDo(workers - 1))
                : Optional.empty();
    }

    /** The lower (0) or upper (1) end of the figure's interval. A trace that is long enough to be played once has none, and needs none. */
    private static double bound(Estimate times, Goal goal, int end) {
        Map<String, List<Double>> intervals = times.intervals();
        return goal.metric()
                .quantile()
                .map(quantile -> intervals == null
                        ? Objects.requireNonNull(quantile.of(times))
                        : Objects.requireNonNull(intervals.get(Words.of(quantile)))
                                .get(end))
                .orElse(times.mean() + (2 * end - 1) * Objects.requireNonNullElse(times.halfWidth(), 0.0));
    }
}
