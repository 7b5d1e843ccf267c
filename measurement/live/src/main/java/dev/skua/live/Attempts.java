package dev.skua.live;

import dev.skua.experiment.Twin;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.StoppingRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Measures one cell, and again while time allows: for as long if the host spoiled it, and for longer if it fell short of
 * the precision. Each measurement has a length that is fixed before it starts, and only one is reported.
 */
final class Attempts {
    /** Sends the cell's jobs through a system for so long. Says why they were not all served, if they were not. */
    interface Runner {
        Optional<String> run(Duration length, Collector collector) throws InterruptedException;
    }

    /** The host is not going to be quiet after so many. */
    private static final int MOST = 5;

    /** A repetition this much shorter uses up the plan's margin. */
    private static final double SHORTEST_REPEAT = 0.6;

    /** A measurement this much longer is worth making, even if it too is likely to fall short. */
    private static final double CLEARLY_LONGER = 1.5;

    /** A run is given up once stalls are sure to move its mean by so many times the precision. */
    private static final double HOPELESS = 1.5;

    /** So many jobs at each worker may be waiting behind a long one, and are no sign of overload. */
    private static final long FEW_JOBS = 100;

    /** Ending a run that is given up, and starting the next. */
    private static final double CHANGEOVER_SECONDS = 0.6;

    private final Scenario scenario;
    private final QueueingSystem system;
    private final Twin twin;
    private final Result reference;
    private final Causes causes;
    private final LiveObserver observer;
    private final double unit;

    Attempts(Scenario scenario, Twin twin, Result reference, Causes causes, LiveObserver observer) {
        this.scenario = scenario;
        this.twin = twin;
        this.reference = reference;
        this.causes = causes;
        this.observer = observer;
        system = QueueingSystem.of(scenario);
        unit = scenario.seconds(Keys.MEAN_SERVICE);
    }

    /** One measurement. One that was given up has no result. */
    private record Attempt(double seconds, @Nullable Result result, double shortfall) {
        boolean isSpoiled() {
            return result == null || result.verdict() == Verdict.NOISY;
        }
    }

    Result measure(Pilot pilot, Allowance allowance, Runner runner) throws InterruptedException {
        List<Attempt> attempts = new ArrayList<>();
        double length = Objects.requireNonNullElse(allowance.first(), pilot.wanted());
        double least = SHORTEST_REPEAT * length;
        for (double left = allowance.inAll(); length > 0; ) {
            boolean mayRepeat =
                    attempts.size() + 1 < MOST && causes.timer(scenario).isEmpty();
            double spare = mayRepeat ? left - least - CHANGEOVER_SECONDS : 0;
            double hopeless = HOPELESS
                    * Math.max(scenario.get(Keys.PRECISION), Findings.LEAST_NOISE)
                    * pilot.response()
                    * length
                    / unit;
            long start = System.nanoTime();
            Attempt last = attempt(length, runner, harm -> harm > hopeless && System.nanoTime() - start < spare * 1e9);
            attempts.add(last);
            left -= Math.max(last.seconds, (System.nanoTime() - start) / 1e9);
            if (last.result == null) {
                length = Math.max(least, Math.min(length, left));
            } else if (last.isSpoiled()) {
                length = mayRepeat && left >= least ? Math.min(length, left) : 0;
            } else {
                least = length * Math.min(last.shortfall / StoppingRule.MARGIN, CLEARLY_LONGER);
                boolean isWorthIt = mayRepeat && last.result.verdict() == Verdict.IMPRECISE && left >= least;
                length = isWorthIt ? Math.min(length * last.shortfall, left) : 0;
            }
        }
        return report(attempts);
    }

    /** The last that the host left alone, or else the last. */
    private static Result report(List<Attempt> attempts) {
        Attempt reported = attempts.stream()
                .reduce((earlier, later) -> later.isSpoiled() && !earlier.isSpoiled() ? earlier : later)
                .orElseThrow();
        attempts.remove(attempts.lastIndexOf(reported));
        Result result = Objects.requireNonNull(reported.result);
        return attempts.isEmpty()
                ? result
                : result.with(new LiveFigures.Repeated(attempts.stream()
                        .map(other -> new LiveFigures.Repeated.Discarded(other.seconds, other.isSpoiled()))
                        .toList()));
    }

    private Attempt attempt(double length, Runner runner, DoublePredicate givesUp) throws InterruptedException {
        Collector seen = new Collector(scenario, system, givesUp, observer);
        CpuMeter meter = causes.meters().get();
        long start = System.nanoTime();
        Optional<String> overload = runner.run(Duration.ofNanos(Math.round(length * 1e9)), seen);
        double seconds = (System.nanoTime() - start) / 1e9;
        Disturbance disturbance = Disturbance.of(scenario, seen.stalls, meter, seconds, causes);
        if (seen.gaveUp) {
            return new Attempt(seconds, null, 0);
        } else if (seen.leftOver > 0
                && (system.isFinite() || seen.leftOver < FEW_JOBS * scenario.get(Keys.WORKERS))
                && !disturbance.isCrowded()) {
            return new Attempt(
                    seconds,
                    Result.refusal(
                            EngineKind.LIVE,
                            scenario,
                            Verdict.UNSUPPORTED,
                            overload.orElseThrow() + "; allow a longer duration"),
                    0);
        } else if (overload.isPresent()) {
            return new Attempt(seconds, notServed(overload.get(), disturbance, seconds), 0);
        }
        Findings findings = new Findings(scenario, system, seen, disturbance, twin, reference);
        return new Attempt(Math.max(seconds, length), findings.result(), findings.shortfall());
    }

    /** A system that can serve its load is overloaded only if the pool's own costs, and not the host, used up its slack. */
    private Result notServed(String symptom, Disturbance disturbance, double seconds) {
        if (!system.stability().isSure() && reference.verdict() == Verdict.OVERLOADED) {
            return Result.refusal(EngineKind.LIVE, scenario, Verdict.OVERLOADED, symptom);
        }
        double stalledShare = disturbance.stalls().totalMillis() / 1e3 / seconds / scenario.get(Keys.WORKERS);
        double lost = Math.max(
                stalledShare,
                disturbance.cpu().map(cpu -> cpu.hypervisor() + cpu.quota()).orElse(0.0));
        if (disturbance.isCrowded() || causes.timer(scenario).isPresent() || lost > (1 - system.utilisation()) / 4) {
            return Result.measured(EngineKind.LIVE, scenario, Optional.empty(), null, disturbance.figures())
                    .judged(
                            Verdict.NOISY,
                            disturbance.explain(
                                    "the host left too little time to serve a load that the workers can bear"));
        }
        return Result.refusal(
                EngineKind.LIVE,
                scenario,
                Verdict.OVERLOADED,
                symptom + "; the host was not in the way, so the cost of each job may be: try a longer mean-service");
    }
}
