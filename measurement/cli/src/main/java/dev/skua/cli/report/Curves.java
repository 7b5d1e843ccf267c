package dev.skua.cli.report;

import dev.skua.cli.input.ScenarioFile;
import dev.skua.cli.output.Json;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.experiment.analysis.Labels;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.Settings;
import dev.skua.models.Predictor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Curves of the predicted mean response time against load, for the report's first charts. All curves share a time limit
 * of a few seconds, so some may stop early.
 */
final class Curves {
    /**
     * The curves of one policy under one set of conditions.
     *
     * @param meanField the mean field's points, each a load and a mean response time
     * @param finite the points for the scenario's real number of workers, from the {@code finiteModel}
     * @param notes why a curve stops early or is missing
     */
    record Pair(
            String conditions,
            String policy,
            List<double[]> meanField,
            List<double[]> finite,
            EngineKind finiteModel,
            List<String> notes) {}

    /** One model's curve. If it stops before the last load without having left the chart, {@code end} says why. */
    private record Curve(EngineKind model, List<double[]> points, Optional<Doubt> end) {
        Optional<String> note() {
            return end.map(why -> (points.isEmpty()
                            ? "There is no " + model + " curve"
                            : "The " + model + " curve stops at load " + Words.of(points.get(points.size() - 1)[0]))
                    + ": " + why.text() + ".");
        }
    }

    private static final int MOST = 32;
    private static final Duration TIME = Duration.ofSeconds(5);

    /** A curve stops after a point that took this long to solve, since each higher load takes longer still. */
    private static final Duration SLOW_POINT = Duration.ofMillis(250);

    /** The loads at which a curve is solved. They lie closer together at high load, where the curves bend. */
    private static final double[] LOADS = {
        0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.56, 0.62, 0.67, 0.72, 0.76, 0.8, 0.83, 0.86, 0.88, 0.9, 0.92, 0.94, 0.96
    };

    /** A curve stops once it exceeds the highest mean of the results by this factor, since it has left the chart. */
    private static final double HEADROOM = 2.1;

    private final Result result;
    private final Set<String> given;
    private final double ceiling;

    private Curves(Result result, Set<String> given, double ceiling) {
        this.result = result;
        this.given = given;
        this.ceiling = ceiling;
    }

    static List<Pair> of(List<Result> results, Labels labels, Set<String> given) {
        Map<List<String>, Result> firsts = new LinkedHashMap<>();
        results.stream()
                .filter(result -> result.response() != null
                        && result.find(StreamFigures.Drain.class).isEmpty())
                .forEach(result -> firsts.merge(
                        List.of(Report.besidesLoad(result, labels), labels.policy(result)),
                        result,
                        (known, other) -> other.engine().compareTo(known.engine()) > 0 ? other : known));
        Map<String, Double> highest = new HashMap<>();
        results.forEach(result -> result.mean()
                .ifPresent(mean ->
                        highest.merge(Report.besidesLoad(result, labels), Math.max(1.5, mean.mean()), Math::max)));
        long endNanos = System.nanoTime() + TIME.toNanos();
        List<Pair> pairs = new ArrayList<>();
        int count = Math.min(MOST, firsts.size());
        for (Map.Entry<List<String>, Result> first :
                firsts.entrySet().stream().limit(MOST).toList()) {
            // A pair may take twice its even share of the time left: the first few run before the JIT compiler has
            // warmed up, and most of the rest need far less than their share.
            long share = (endNanos - System.nanoTime()) / (count - pairs.size());
            Curves curves = new Curves(
                    first.getValue(),
                    given,
                    HEADROOM * highest.getOrDefault(first.getKey().get(0), 1.0));
            pairs.add(curves.solve(first.getKey(), Math.min(endNanos, System.nanoTime() + 2 * share)));
        }
        return pairs;
    }

    private Pair solve(List<String> names, long endNanos) {
        Curve meanField = curve(EngineKind.MEAN_FIELD, endNanos);
        Curve finite = result.engine() == EngineKind.MEAN_FIELD
                ? new Curve(EngineKind.EXACT, List.of(), Optional.empty())
                : finite(endNanos);
        return new Pair(
                names.get(0),
                names.get(1),
                meanField.points,
                finite.points,
                finite.model,
                Stream.of(meanField, finite)
                        .flatMap(curve -> curve.note().stream())
                        .toList());
    }

    private Curve finite(long endNanos) {
        Curve exact = curve(EngineKind.EXACT, (System.nanoTime() + endNanos) / 2);
        if (exact.points.size() > LOADS.length / 2) {
            return exact;
        }
        Curve refined = curve(EngineKind.REFINED, endNanos);
        return refined.points.size() > exact.points.size() ? refined : exact;
    }

    /** Solves the model at rising loads, and stops at the first load for which it has no trustworthy answer. */
    private Curve curve(EngineKind model, long endNanos) {
        List<double[]> points = new ArrayList<>();
        try {
            Scenario base = scenario(result.scenario(), given);
            boolean wasSlow = false;
            for (double load : LOADS) {
                long start = System.nanoTime();
                Result point = wasSlow || start > endNanos
                        ? null
                        : Predictor.mean(model, base.with(Keys.LOAD, load), Duration.ofNanos(endNanos - start));
                Doubt doubt = point == null ? null : point.doubt();
                if (point == null || doubt instanceof LoadDoubt.TakesTooLong) {
                    return new Curve(model, points, Optional.of(ModelDoubt.Plain.CURVE_TOO_SLOW));
                } else if (doubt != null) {
                    return new Curve(model, points, Optional.of(doubt));
                }
                double mean = point.mean().orElseThrow().mean();
                points.add(new double[] {load, mean});
                if (mean > ceiling) {
                    break;
                }
                wasSlow = points.size() > 1 && System.nanoTime() - start > SLOW_POINT.toNanos();
            }
            return new Curve(model, points, Optional.empty());
        } catch (BadInputException loadCannotVary) {
            // For example, every cluster has a load of its own.
            return new Curve(model, points, Optional.of(ModelDoubt.Plain.LOAD_CANNOT_VARY));
        }
    }

    /**
     * Rebuilds a result's scenario, so that its load can be varied. Throws {@link BadInputException} for two kinds that
     * get no curves: with a probe budget each load has its own probe rate, and a trace's file may be gone.
     */
    private static Scenario scenario(Settings settings, Set<String> given) {
        if (!(settings.text(Keys.PROBE_BUDGET) + settings.text(Keys.TRACE)).isEmpty()) {
            throw new BadInputException("the load cannot be varied alone");
        }
        Map<String, @Nullable Object> keys = Json.stored(settings);
        keys.entrySet()
                .removeIf(key -> key.getValue() == null
                        || !(given.contains(key.getKey()) || key.getKey().equals(Keys.WORKERS.name())));
        return ScenarioFile.ofJson(Json.MAPPER.valueToTree(keys)).cells().get(0);
    }
}
