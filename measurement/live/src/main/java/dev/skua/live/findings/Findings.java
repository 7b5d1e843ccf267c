package dev.skua.live.findings;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.Twin;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.HostDoubt;
import dev.skua.experiment.doubt.LiveDoubt;
import dev.skua.experiment.doubt.SampleDoubt;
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
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.BatchMeans;
import dev.skua.experiment.stats.Draws;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.experiment.stats.Observations;
import dev.skua.experiment.stats.Summary;
import dev.skua.live.host.Disturbance;
import dev.skua.live.run.Collector;
import dev.skua.workloads.Trace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/** Turns what one measurement of a cell saw into a result, and judges it. */
public final class Findings {
    /** The quiet mean is reported only if at least this share of the jobs arrived outside all shadows. */
    private static final double LEAST_KEPT = 0.02;

    /** Stalls that raise the mean by less than this share are ignored at any precision, since every host has them. */
    private static final double LEAST_NOISE = 0.01;

    /**
     * If stalls raised the mean by more than this share, the result would rest more on the twin than on the live run.
     */
    private static final double MOST_RISE = 0.5;

    /**
     * The correction for stalls may be off by this share of itself, since some stalls begin in the pool's code and
     * cannot be proven to be the host's. On a virtual host, 6% of the stops of a process began there, and corrected
     * means rose by 6% of the correction.
     */
    private static final double CORRECTION_ERROR = 0.05;

    /**
     * The share of the stalled time that the correction must cover if there is no quiet mean to show what the remaining
     * stalls did.
     */
    private static final double NEARLY_ALL = 0.9;

    /** Threads that outnumber the CPUs, and use more than this share of them, may have stalled one another. */
    private static final double MOST_OWN_CPU = 0.5;

    /**
     * The highest correlation between batch means that is accepted. A live run cannot simply go on until its batches
     * are independent, so up to this value its interval is widened instead.
     */
    private static final double MOST_CORRELATION = 0.6;

    private final Scenario scenario;
    private final QueueingSystem system;
    private final Collector seen;
    private final Disturbance disturbance;
    private final Result reference;
    private final int workers;
    private final double precision;
    private final Pairing pairing;
    private final List<HostStalls> stalls;
    private final Optional<Summary> raw;
    private final Optional<Summary> quiet;
    private final Optional<Interval> longRun;
    private final Optional<BatchMeans> paired;
    private final Optional<BatchMeans> corrected;
    private final Optional<LiveFigures.Corrected> correction;
    private final Checks checks;

    /** The reference gives the long-run mean of what the twin simulates. */
    public Findings(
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
        stalls = mayHaveStalledItself() ? Collections.nCopies(seen.passes(), HostStalls.NONE) : seen.hostStalls;
        pairing = new Pairing(scenario, system, seen, simulator, stalls);
        raw = seen.all.responses().summarize(pairing.warmUp, pairing.end);
        quiet = seen.quiet
                .summarize(pairing.warmUp, pairing.end)
                .filter(jobs -> raw.isPresent() && kept(jobs) >= LEAST_KEPT);
        longRun = reference.mean().filter(mean -> reference.hasSoundMean());
        paired = pairing.plain.difference.flatMap(difference -> longRun.map(difference::plus));
        corrected = paired.flatMap(known -> pairing.stalled.difference)
                .flatMap(difference -> longRun.map(difference::plus))
                .map(mean -> mean.allowingFor(correctionError(mean)));
        correction = findCorrection();
        double rate = system.isFinite() || system.workload().initialLoad() > 0 ? 0 : system.jobRate(workers);
        checks = SelfChecks.of(seen.tally, rate, system.workload().dispersion(), scenario.get(Keys.TASK), stalls);
    }

    /**
     * Whether the run's own threads may have kept one another off the CPUs. If so, no stall can be blamed on the host.
     */
    private boolean mayHaveStalledItself() {
        int threads = workers + (scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER ? 1 : 0);
        return threads > Runtime.getRuntime().availableProcessors()
                && (scenario.get(Keys.TASK) != TaskKind.SLEEP
                        || disturbance
                                .cpu()
                                .filter(cpu -> cpu.own() > MOST_OWN_CPU)
                                .isPresent());
    }

    private double correctionError(BatchMeans correctedMean) {
        return CORRECTION_ERROR * Math.abs(paired.orElseThrow().mean() - correctedMean.mean());
    }

    private double takenOutMillis() {
        return 1e3
                * scenario.seconds(Keys.MEAN_SERVICE)
                * stalls.stream().mapToDouble(HostStalls::total).sum();
    }

    private Optional<LiveFigures.Corrected> findCorrection() {
        return corrected
                .flatMap(BatchMeans::interval)
                .map(mean -> new LiveFigures.Corrected(
                        mean,
                        new LiveFigures.Corrected.TakenOut(
                                paired.orElseThrow().mean() - mean.mean(),
                                stalls.stream().mapToLong(HostStalls::count).sum(),
                                takenOutMillis())));
    }

    private double kept(Summary jobs) {
        return (double) jobs.batches().count() / raw.orElseThrow().batches().count();
    }

    public Result result() {
        Estimate response = raw.map(Summary::estimate).orElse(null);
        Optional<Doubt> cutShort = cutShort();
        Result result = Result.measured(EngineKind.LIVE, scenario, cutShort.or(this::doubt), response, figures());
        return noise().map(disturbance::explain)
                .map(noise -> result.judged(
                        Verdict.NOISY,
                        cutShort.<Doubt>map(cut -> new HostDoubt.Also(noise, cut))
                                .orElse(noise)))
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
        correction.ifPresent(figures::add);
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
        figures.add(new LiveFigures.Twinned(pairing.plain.means));
        figures.add(new LiveFigures.Checked(checks));
        figures.add(new Figures.Attached(
                seen.timeline == null ? null : seen.timeline.log(workers, "mean service times"),
                raw.map(all -> HistogramLog.of(scenario.get(Keys.MEAN_SERVICE), all, quiet))
                        .orElse(null)));
        return figures;
    }

    private Optional<Doubt> cutShort() {
        Trace trace = system.workload().trace();
        return trace != null && seen.tally.arrivals < trace.jobs()
                ? Optional.of(new LiveDoubt.TraceCutShort(seen.tally.arrivals, trace.jobs()))
                : Optional.empty();
    }

    private Optional<Doubt> doubt() {
        return lastingDoubt().or(() -> {
            if (raw.isEmpty() || corrected.isEmpty()) {
                return Optional.of(SampleDoubt.Plain.TOO_FEW_JOBS);
            }
            Optional<Doubt> unsteady = system.isFinite()
                    ? Optional.empty()
                    : raw.get().brevity().or(() -> corrected.get().unsteadiness(MOST_CORRELATION));
            return objection(raw.get())
                    .or(() -> unsteady)
                    .or(() -> corrected.get().imprecision(precision));
        });
    }

    /** A doubt that would remain however long the run was, if there is one. */
    private Optional<Doubt> lastingDoubt() {
        return new Draws(system, workers)
                .flaw()
                .or(() -> longRun.isPresent()
                        ? Optional.empty()
                        : Optional.of(new LiveDoubt.NoLongRun(
                                Objects.requireNonNullElse(reference.doubt(), SampleDoubt.Plain.TOO_FEW_JOBS))))
                .or(() -> (pairing.plain.means.mean() != null && pairing.stalled.means.mean() != null) || raw.isEmpty()
                        ? Optional.empty()
                        : Optional.of(LiveDoubt.Plain.TWIN_TOO_SLOW));
    }

    private Optional<Doubt> objection(Summary responses) {
        return system.restsOnRareEvents()
                ? DrawnJobs.upTo(system, workers, pairing.end)
                        .doubt(responses)
                        .or(() -> Observations.unsteadyGroup(List.of(seen.all), system, responses))
                : Optional.empty();
    }

    /**
     * How many times too wide the interval is: the half-width of the difference from the twin, divided by the largest
     * half-width that the precision allows for it. For example, 2 means twice too wide. Empty if the width is unknown,
     * or if no run would reach the precision.
     */
    public OptionalDouble excessWidth() {
        if (lastingDoubt().isPresent() || corrected.isEmpty()) {
            return OptionalDouble.empty();
        }
        // The correction's error may use up at most half of the allowed width here. If it is larger, the next run can
        // reach the precision only if the host stalls less.
        double allowed = precision * corrected.get().mean();
        double room = Math.pow(Math.max(allowed / 2, allowed - correctionError(corrected.get())), 2)
                - Math.pow(longRun.orElseThrow().halfWidth(), 2);
        double width = pairing.stalled.difference.orElseThrow().halfWidth();
        return room <= 0 || Double.isNaN(width) ? OptionalDouble.empty() : OptionalDouble.of(width / Math.sqrt(room));
    }

    /** How the host spoiled the measurement, if it did. */
    private Optional<Doubt> noise() {
        return stallsRaisedTheMean().or(this::stallsLeftIn).or(() -> symptoms(checks, disturbance));
    }

    /** What the self-checks and the kernel's CPU accounting show to be wrong with a run, if anything. */
    public static Optional<Doubt> symptoms(Checks checks, Disturbance disturbance) {
        if (!checks.failures().isEmpty()) {
            return Optional.of(new LiveDoubt.FailedSelfChecks(checks.failures()));
        }
        return disturbance.isCrowded() ? Optional.of(HostDoubt.Plain.HOST_CROWDED) : Optional.empty();
    }

    private Optional<Doubt> stallsRaisedTheMean() {
        Double without = pairing.plain.means.mean();
        Double with = pairing.stalled.means.mean();
        if (without == null || with == null) {
            return Optional.empty();
        }
        // Without a long-run mean there is no correction, so compare the twin with stalls to the twin without.
        double rise = correction
                .filter(known -> known.correctedResponse().mean() > 0)
                .map(LiveFigures.Corrected::rise)
                .orElse(with / without - 1);
        return rise > MOST_RISE ? Optional.of(new HostDoubt.StallsRaisedMean(1 + rise)) : Optional.empty();
    }

    /**
     * A doubt if stalls that the correction missed may still raise the mean. The test compares the live run's excess
     * over its twin for all jobs with that for the quiet jobs. The twin has the same shadows, so any bias from leaving
     * out the jobs in them cancels.
     */
    private Optional<Doubt> stallsLeftIn() {
        if (raw.isPresent()
                && !system.isFinite()
                && quiet.isEmpty()
                && takenOutMillis() < NEARLY_ALL * disturbance.stalls().totalMillis()) {
            return Optional.of(HostDoubt.Plain.NO_QUIET_JOBS);
        }
        LiveFigures.Twinned.Means twin = pairing.stalled.means;
        Interval moved = twin.stallDifference();
        Interval undisturbed = twin.quietDifference();
        Double mean = twin.mean();
        if (moved == null || undisturbed == null || mean == null) {
            return Optional.empty();
        }
        return moved.mean() > Math.max(precision, LEAST_NOISE) * mean + undisturbed.halfWidth()
                ? Optional.of(new HostDoubt.StallsLeftIn(1 + moved.mean() / mean))
                : Optional.empty();
    }
}
