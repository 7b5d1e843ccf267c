package dev.skua.live;

import dev.skua.experiment.Twin;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.HostDoubt;
import dev.skua.experiment.doubt.LiveDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.control.Allowance;
import dev.skua.live.control.RunControl;
import dev.skua.live.findings.Findings;
import dev.skua.live.host.Causes;
import dev.skua.live.host.CpuMeter;
import dev.skua.live.host.Disturbance;
import dev.skua.live.run.Collector;
import dev.skua.live.run.LiveObserver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Measures one cell as often and for as long as {@link RunControl} says. One measurement is reported. */
final class Measurements {
    /** Sends the cell's jobs through a pool for {@code length}. Returns why they were not all served, or empty. */
    interface Runner {
        Optional<Doubt> run(Duration length, Collector collector) throws InterruptedException;
    }

    /** Up to this many leftover jobs per worker may just be waiting behind a long job, and do not show overload. */
    private static final long FEW_JOBS = 100;

    private final Scenario scenario;
    private final QueueingSystem system;
    private final Twin twin;
    private final Result reference;
    private final Causes causes;
    private final LiveObserver observer;

    /** One measurement of the cell. See {@link Findings#excessWidth} for {@code excessWidth}. */
    private record Measurement(double seconds, Result result, OptionalDouble excessWidth) {
        boolean isSpoiled() {
            return result.verdict() == Verdict.NOISY;
        }
    }

    Measurements(Scenario scenario, Twin twin, Result reference, Causes causes, LiveObserver observer) {
        this.scenario = scenario;
        this.twin = twin;
        this.reference = reference;
        this.causes = causes;
        this.observer = observer;
        system = QueueingSystem.of(scenario);
    }

    Result measure(double firstNeed, Allowance allowance, Runner runner) throws InterruptedException {
        List<Measurement> made = new ArrayList<>();
        List<RunControl.Outcome> outcomes = new ArrayList<>();
        double need = firstNeed;
        for (double length = RunControl.next(firstNeed, outcomes, allowance);
                length > 0;
                length = RunControl.next(firstNeed, outcomes, allowance)) {
            long start = System.nanoTime();
            Measurement last = once(length, runner);
            need = needAfter(last, length, need);
            made.add(last);
            outcomes.add(new RunControl.Outcome(
                    length, Math.max(last.seconds, (System.nanoTime() - start) / 1e9), need, last.isSpoiled()));
        }
        LiveFigures.Lasted lasted = new LiveFigures.Lasted(
                made.stream().mapToDouble(Measurement::seconds).sum());
        return report(made).with(lasted);
    }

    /**
     * The length in seconds that another measurement would need, or 0 if another is of no use. A measurement that the
     * host spoiled says nothing new about that length, and no further measurement makes up for a coarse timer.
     */
    private double needAfter(Measurement last, double length, double need) {
        if (causes.timer(scenario).isPresent()) {
            return 0;
        } else if (last.isSpoiled()) {
            return Math.min(need, length);
        }
        return last.result.verdict() == Verdict.IMPRECISE && last.excessWidth.isPresent()
                ? RunControl.need(length, Math.max(1, last.excessWidth.getAsDouble()))
                : 0;
    }

    /** Reports the last measurement that the host did not spoil, or the last of all if it spoiled every one. */
    private static Result report(List<Measurement> made) {
        Measurement reported = made.stream()
                .reduce((earlier, later) -> later.isSpoiled() && !earlier.isSpoiled() ? earlier : later)
                .orElseThrow();
        made.remove(made.lastIndexOf(reported));
        return made.isEmpty()
                ? reported.result
                : reported.result.with(new LiveFigures.Repeated(made.stream()
                        .map(other -> new LiveFigures.Repeated.Discarded(other.seconds, other.isSpoiled()))
                        .toList()));
    }

    private Measurement once(double length, Runner runner) throws InterruptedException {
        Collector seen = new Collector(scenario, system, observer);
        CpuMeter meter = causes.meters().get();
        long start = System.nanoTime();
        Optional<Doubt> overload = runner.run(Duration.ofNanos(Math.round(length * 1e9)), seen);
        double seconds = (System.nanoTime() - start) / 1e9;
        Disturbance disturbance = Disturbance.of(scenario, seen.stalls::figures, meter, seconds, causes);
        if (overload.isPresent()) {
            return new Measurement(
                    seconds, notServed(overload.get(), seen.leftOver, disturbance, seconds), OptionalDouble.empty());
        }
        Findings findings = new Findings(scenario, system, seen, disturbance, twin, reference);
        return new Measurement(Math.max(seconds, length), findings.result(), findings.excessWidth());
    }

    /**
     * The result of a run that did not serve all its jobs. If the model can serve the load, the verdict is
     * {@code overloaded} only if the pool's own costs, and not the host, used up the spare capacity.
     */
    private Result notServed(Doubt symptom, long leftOver, Disturbance disturbance, double seconds) {
        if (leftOver > 0
                && (system.isFinite() || leftOver < FEW_JOBS * scenario.get(Keys.WORKERS))
                && !disturbance.isCrowded()) {
            return Result.refusal(
                    EngineKind.LIVE, scenario, Verdict.UNSUPPORTED, new LiveDoubt.NeedsLongerDuration(symptom));
        } else if (!system.stability().isSure() && reference.verdict() == Verdict.OVERLOADED) {
            return Result.refusal(EngineKind.LIVE, scenario, Verdict.OVERLOADED, symptom);
        }
        double stalledShare = disturbance.stalls().totalMillis() / 1e3 / seconds / scenario.get(Keys.WORKERS);
        double lost = Math.max(
                stalledShare,
                disturbance.cpu().map(cpu -> cpu.hypervisor() + cpu.quota()).orElse(0.0));
        if (disturbance.isCrowded() || causes.timer(scenario).isPresent() || lost > (1 - system.utilisation()) / 4) {
            return Result.measured(EngineKind.LIVE, scenario, Optional.empty(), null, disturbance.figures())
                    .judged(Verdict.NOISY, disturbance.explain(HostDoubt.Plain.HOST_TOO_SLOW));
        }
        return Result.refusal(EngineKind.LIVE, scenario, Verdict.OVERLOADED, new LiveDoubt.CostlyJobs(symptom));
    }
}
