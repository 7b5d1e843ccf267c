package dev.skua.live;

import dev.skua.experiment.Twin;
import dev.skua.experiment.Words;
import dev.skua.experiment.result.Checks;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Quiet;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Arrivals;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.BatchMeans;
import dev.skua.experiment.stats.Draws;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.experiment.stats.Observations;
import dev.skua.experiment.stats.StoppingRule;
import dev.skua.experiment.stats.Summary;
import dev.skua.workloads.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Turns what one measurement of a cell saw into a result, and judges it. */
final class Findings {
    /** The quiet figure is given only if it rests on at least this share of the jobs. */
    private static final double LEAST_KEPT = 0.02;

    /** A lesser effect of stalls is not looked for, whatever the precision, since every host has it. */
    static final double LEAST_NOISE = 0.01;

    /** A live run cannot simply go on until its batches are independent, so up to this its interval is widened instead. */
    private static final double MOST_CORRELATION = 0.6;

    private final Scenario scenario;
    private final QueueingSystem system;
    private final Collector seen;
    private final Disturbance disturbance;
    private final Result reference;
    private final int workers;
    private final double precision;
    private final Pairing pairing;
    private final LiveFigures.Twinned.Means twin;
    private final Optional<Summary> raw;
    private final Optional<Summary> quiet;
    private final Optional<Interval> longRun;
    private final Optional<BatchMeans> paired;
    private final Checks checks;

    /** The reference gives the long-run mean of what the twin simulates. */
    Findings(
            Scenario scenario,
            QueueingSystem system,
            Collector seen,
            Disturbance disturbance,
            Twin simulator,
            Result reference) {
        this.scenario = scenario;
        this.system = system;
        this.seen = seen;
        this.disturbance = disturbance;
        this.reference = reference;
        workers = scenario.get(Keys.WORKERS);
        precision = scenario.get(Keys.PRECISION);
        pairing = new Pairing(scenario, system, seen, simulator);
        twin = pairing.means();
        raw = seen.all.responses().summarize(pairing.warmUp, pairing.end);
        quiet = seen.quiet
                .summarize(pairing.warmUp, pairing.end)
                .filter(jobs -> raw.isPresent() && kept(jobs) >= LEAST_KEPT);
        longRun = reference.mean().filter(mean -> reference.hasSoundMean());
        paired = pairing.difference.flatMap(difference -> longRun.map(difference::plus));
        double rate = system.isFinite() || system.workload().initialLoad() > 0 ? 0 : system.jobRate(workers);
        checks = SelfChecks.of(seen.tally, rate, system.workload().dispersion(), scenario.get(Keys.TASK));
    }

    private double kept(Summary jobs) {
        return (double) jobs.batches().count() / raw.orElseThrow().batches().count();
    }

    Result result() {
        Estimate response = raw.map(Summary::estimate).orElse(null);
        Optional<String> cutShort = cutShort();
        Result result = Result.measured(EngineKind.LIVE, scenario, cutShort.or(this::doubt), response, figures());
        return noise().map(symptom -> result.judged(
                        Verdict.NOISY,
                        disturbance.explain(symptom)
                                + cutShort.map(cut -> "; also, " + cut).orElse("")))
                .orElse(result);
    }

    private List<Figures> figures() {
        double from = pairing.warmUp;
        double end = pairing.end;
        List<Figures> figures = new ArrayList<>(disturbance.figures());
        Activity activity = system.isFinite() ? seen.activity : seen.checkpoints.since(from, end, seen.activity);
        boolean isSkua = scenario.get(Keys.EXECUTOR) == ExecutorKind.SKUA;
        seen.all
                .figures(system, from, end, activity)
                .forEach(part -> figures.add(
                        !isSkua && part instanceof StreamFigures.Queues queues ? queues.fromOutside() : part));
        longRun.ifPresent(model -> paired.flatMap(BatchMeans::interval)
                .ifPresent(mean -> figures.add(new LiveFigures.Paired(
                        mean, new LiveFigures.Paired.LongRun(reference.engine(), model.mean(), model.halfWidth())))));
        quiet.ifPresent(jobs -> figures.add(new LiveFigures.QuietJobs(new Quiet(jobs.estimate(), kept(jobs)))));
        if (system.isFinite()) {
            Estimate drainTime =
                    seen.drainTimes.summarize(from, end).map(Summary::estimate).orElse(null);
            figures.add(new StreamFigures.Drain(seen.passes(), null, drainTime));
        } else if (scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER) {
            ErlangC.of(system, workers).ifPresent(ideal -> figures.add(new LiveFigures.Ideal(ideal.response())));
        }
        if (scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER && seen.tally.arrivals > 0) {
            raw.ifPresent(jobs -> figures.add(new LiveFigures.Submitted(
                    seen.tally.lateness(), jobs.batches().mean() - seen.tally.lateness())));
        }
        seen.pinningFailure.ifPresent(reason -> figures.add(new LiveFigures.Unpinned(reason)));
        figures.add(new LiveFigures.Twinned(twin));
        figures.add(new LiveFigures.Checked(checks));
        figures.add(new Figures.Attached(
                seen.timeline == null ? null : seen.timeline.log(workers, "mean service times"),
                raw.map(all -> HistogramLog.of(scenario.get(Keys.MEAN_SERVICE), all, quiet))
                        .orElse(null)));
        return figures;
    }

    private Optional<String> cutShort() {
        Trace trace = system.workload().trace();
        return trace != null && seen.tally.arrivals < trace.jobs()
                ? Optional.of("the duration covered only " + seen.tally.arrivals + " of the trace's " + trace.jobs()
                        + " jobs")
                : Optional.empty();
    }

    private Optional<String> doubt() {
        return lastingDoubt().or(() -> {
            if (raw.isEmpty() || paired.isEmpty()) {
                return Optional.of(Summary.TOO_FEW);
            }
            Optional<String> unsteady = system.isFinite()
                    ? Optional.empty()
                    : raw.get().brevity().or(() -> paired.get().unsteadiness(MOST_CORRELATION));
            return objection(raw.get()).or(() -> unsteady).or(() -> paired.get().imprecision(precision));
        });
    }

    /** A doubt that no longer run would lift. */
    private Optional<String> lastingDoubt() {
        return new Draws(system, workers)
                .flaw()
                .or(() -> longRun.isPresent()
                        ? Optional.empty()
                        : Optional.of("there is no long run to pair the mean with, since in the simulation "
                                + reference.reason()))
                .or(() -> twin.mean() != null || raw.isEmpty()
                        ? Optional.empty()
                        : Optional.of("simulating the same jobs takes longer than the duration"));
    }

    private Optional<String> objection(Summary responses) {
        return Pairing.restsOnRareEvents(system)
                ? DrawnJobs.upTo(system, workers, pairing.end)
                        .doubt(responses)
                        .or(() -> Observations.unsteadyGroup(List.of(seen.all), system, responses))
                : Optional.empty();
    }

    /** How many times as long a run should be to have the precision; 0 if none would. */
    double shortfall() {
        if (lastingDoubt().isPresent() || paired.isEmpty()) {
            return 0;
        }
        double room = Math.pow(precision * paired.get().mean(), 2)
                - Math.pow(longRun.orElseThrow().halfWidth(), 2);
        double variance = Math.pow(pairing.difference.orElseThrow().halfWidth(), 2);
        return room <= 0 || Double.isNaN(variance) ? 0 : StoppingRule.MARGIN * Math.max(1, variance / room);
    }

    /** How the host spoiled the measurement, if it did. */
    private Optional<String> noise() {
        if (raw.isPresent() && !system.isFinite() && quiet.isEmpty()) {
            return Optional.of("the host's stalls left almost no job untouched");
        }
        return stallsMovedTheMean()
                .or(() -> Optional.of(String.join(", and ", checks.failures())).filter(failures -> !failures.isEmpty()))
                .or(() ->
                        disturbance.isCrowded() ? Optional.of("the host had no CPU time to spare") : Optional.empty());
    }

    /** The twin has the same shadows, so whatever leaving them out does to a mean cancels here. */
    private Optional<String> stallsMovedTheMean() {
        Interval moved = twin.stallDifference();
        Interval undisturbed = twin.quietDifference();
        Double mean = twin.mean();
        if (moved == null || undisturbed == null || mean == null) {
            return Optional.empty();
        }
        return moved.mean() > Math.max(precision, LEAST_NOISE) * mean + undisturbed.halfWidth()
                ? Optional.of(
                        Words.format("stalls of the host made the mean %.3g times as long", 1 + moved.mean() / mean))
                : Optional.empty();
    }
}
