package dev.skua.planner.sizing;

import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.Draws;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.planner.traffic.DrawnTraffic;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Says whether chance in the simulation of drawn traffic may have decided an answer. */
public final class SimulationDoubts {
    /** An answer is sure if it is the right one for some goal within this share of the given one. */
    private static final double PRECISION = 0.02;

    /** A sample's load may be off by this share of the capacity that is to spare. */
    private static final double LOAD_ERROR = 0.2;

    private final Forecast forecast;
    private final DrawnTraffic stream;

    /** The forecast must be of that traffic, and not exact. */
    public SimulationDoubts(Forecast forecast, DrawnTraffic stream) {
        this.forecast = forecast;
        this.stream = stream;
    }

    /** Why the simulated responses on a size that is not overloaded may not be those of the steady state. */
    public Optional<Doubt> ofResponses(int workers) {
        double load = forecast.offered() / workers;
        if (!stream.spansBursts()) {
            return Optional.of(PlanDoubt.Plain.TOO_FEW_BURSTS);
        } else if (load * Math.abs(stream.drawnOffered() / stream.offered() - 1) > LOAD_ERROR * (1 - load)) {
            return Optional.of(PlanDoubt.Plain.UNLUCKY_LOAD);
        }
        Summary own = responses(workers, forecast.unit, 1);
        return own.brevity().or(own.batches()::unsteadiness).isPresent()
                ? Optional.of(PlanDoubt.Plain.SLOW_QUEUE)
                : rareEvents(workers);
    }

    /**
     * Applies the simulator's check for too few rare events, such as very long jobs. The replicas are treated as one
     * that gets all the jobs over a longer time.
     */
    private Optional<Doubt> rareEvents(int workers) {
        Scenario alike = Scenario.STREAM
                .with(Keys.WORKERS, workers)
                .with(Keys.LOAD, stream.offered() * forecast.design.replicas().busiestShare / workers)
                .with(Keys.SERVICE, stream.service())
                .with(Keys.GAPS, stream.gaps());
        Draws draws = new Draws(
                QueueingSystem.of(
                        forecast.design.threshold() == Integer.MAX_VALUE
                                ? alike.with(Keys.POLICY, Preset.NONE)
                                : alike.with(Keys.EXECUTOR, ExecutorKind.THREADPOOL)),
                workers);
        int replicas = forecast.design.replicas().count;
        double from = Forecast.WARM_UP * stream.span();
        stream.play(0, (arrival, size, id) -> {
            if (arrival >= from) {
                draws.record((arrival - from) * replicas / stream.meanSize(), size / stream.meanSize());
            }
        });
        return draws.doubt(responses(workers, stream.meanSize(), replicas));
    }

    /** Why the least size that meets the goals in the simulation may not be the true one. */
    public Optional<Doubt> ofLeast(int workers) {
        return ofResponses(workers).or(() -> nearness(workers));
    }

    private Optional<Doubt> nearness(int workers) {
        List<Goal> goals = forecast.goals.all();
        double unit = 1e3 * forecast.unit;
        Estimate own = responses(workers, forecast.unit, 1).estimate();
        if (goals.stream().anyMatch(goal -> unit * bound(own, goal, 1) > (1 + PRECISION) * goal.millis())) {
            return Optional.of(new PlanDoubt.MayBeTooFew(workers));
        }
        if (forecast.overloads(workers - 1)) {
            return Optional.empty();
        }
        Estimate fewer = responses(workers - 1, forecast.unit, 1).estimate();
        return goals.stream().allMatch(goal -> unit * bound(fewer, goal, 0) < (1 - PRECISION) * goal.millis())
                ? Optional.of(new PlanDoubt.FewerMayDo(workers - 1))
                : Optional.empty();
    }

    /** The responses in the given unit, filed under their arrivals on a clock that runs so many times as fast. */
    private Summary responses(int workers, double unit, double clockSpeed) {
        TimeSeries series = new TimeSeries();
        double from = Forecast.WARM_UP * stream.span();
        double[] end = {0};
        forecast.replay(workers, (arrival, wait, response, size) -> {
            double filing = (arrival - from) * clockSpeed / unit;
            series.record(filing, response / unit);
            end[0] = Math.max(end[0], filing);
        });
        return series.summarize(0, end[0])
                .orElseThrow(() -> NoAnswerException.unsupported(PlanDoubt.Plain.SPAN_TOO_SHORT));
    }

    /** The lower (0) or upper (1) end of the figure's interval. */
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
