package dev.skua.live;

import dev.skua.experiment.Arrivals;
import dev.skua.experiment.Estimate;
import dev.skua.experiment.ExecutorKind;
import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Timeline;
import dev.skua.experiment.Twin;
import dev.skua.experiment.Verdict;
import dev.skua.experiment.Words;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.workloads.Trace;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;

/** Turns what a cell's passes saw into its result, beside the simulation of the very same jobs. */
final class Findings {
    /** The twin is averaged over several runs of the policy's own random choices, which the live run does not share. */
    private static final int TWIN_ATTEMPTS = 4;

    /** The quiet figure is given only if it rests on at least this share of the jobs. */
    private static final double LEAST_KEPT = 0.02;

    private final Scenario scenario;
    private final QueueingSystem system;
    private final Collector seen;
    private final int workers;
    private final double end;
    private final double warmUp;
    private final Map<String, Object> stalls;
    private final TimeSeries twinAll = new TimeSeries();
    private final TimeSeries twinQuiet = new TimeSeries();

    Findings(Scenario scenario, QueueingSystem system, Collector seen, Twin twin) {
        this.scenario = scenario;
        this.system = system;
        this.seen = seen;
        stalls = seen.stalls.figures(); // Now, so that the collections of the twin do not count.
        workers = scenario.get(Keys.WORKERS);
        end = system.isFinite() ? seen.passes() : seen.horizons.get(0);
        for (int run = 0; run < seen.passes() * TWIN_ATTEMPTS; run++) {
            int pass = run / TWIN_ATTEMPTS;
            twin.replay(
                    system,
                    workers,
                    pass,
                    seen.horizons.get(pass),
                    run % TWIN_ATTEMPTS,
                    (home, arrival, start, finish) -> {
                        twinAll.record(system.isFinite() ? pass + 0.5 : arrival, finish - arrival);
                        if (!system.isFinite() && !seen.shadows.covers(arrival)) {
                            twinQuiet.record(arrival, finish - arrival);
                        }
                    });
        }
        // Chosen on the twin: on the live responses, an early stall would be taken for the warm-up and hidden.
        warmUp = seen.rule.reportsFrom(system.isFinite() ? 0 : Math.min(twinAll.warmUp(end), end / 4));
    }

    Result result() {
        Optional<Summary> raw = seen.all.responses().summarize(warmUp, end);
        Optional<Summary> quiet = seen.quiet
                .summarize(warmUp, end)
                .filter(kept -> raw.isPresent()
                        && kept.batches().count()
                                >= LEAST_KEPT * raw.get().batches().count());
        Map<String, Object> details = new LinkedHashMap<>();
        quiet.ifPresent(kept -> details.put(
                "quietResponse",
                new Quiet(
                        kept.estimate(),
                        (double) kept.batches().count()
                                / raw.orElseThrow().batches().count())));
        details.put("twin", twin());
        details.putAll(seen.all.details(
                system,
                warmUp,
                end,
                system.isFinite() ? seen.activity : seen.checkpoints.since(warmUp, end, seen.activity)));
        if (scenario.get(Keys.EXECUTOR) != ExecutorKind.SKUA) {
            details.keySet().removeAll(List.of("queueLength", "steals", "stealsPerJob"));
        }
        if (system.isFinite()) {
            details.put("replications", seen.passes());
            seen.drainTimes.summarize(warmUp, end).ifPresent(times -> details.put("drainTime", times.estimate()));
        } else if (scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER) {
            CentralQueue.meanResponse(system, workers)
                    .ifPresent(mean -> details.put("centralQueue", Estimate.ofMean(mean)));
        }
        Map<String, SelfChecks.Check> checks = SelfChecks.of(
                seen.tally,
                arrivalRate(),
                system.workload().batch() * Math.max(1, system.workload().gaps().dispersion()),
                scenario.get(Keys.TASK));
        details.put("checks", checks);
        details.put("stalls", stalls);
        Optional.ofNullable(seen.timeline)
                .ifPresent(timeline -> details.put(Timeline.DETAIL, timeline.log(workers, "mean service times")));
        seen.pinningFailure.ifPresent(reason -> details.put("unpinned", reason));
        raw.ifPresent(all -> details.put(LiveEngine.HISTOGRAM_LOG, histogramLog(all, quiet)));

        Estimate response = raw.map(Summary::estimate).orElse(null);
        Optional<String> noise = noise(raw, quiet, checks);
        return noise.isPresent()
                ? new Result(LiveEngine.NAME, scenario, Verdict.NOISY, noise.get(), response, details)
                : Result.measured(LiveEngine.NAME, scenario, cutShort().or(() -> seen.doubt(raw)), response, details);
    }

    private double arrivalRate() {
        return system.isFinite() || system.workload().initialLoad() > 0 ? 0 : system.jobRate(workers);
    }

    private Optional<String> cutShort() {
        Trace trace = system.workload().trace();
        return trace != null && seen.tally.arrivals < trace.jobs()
                ? Optional.of("the duration covered only " + seen.tally.arrivals + " of the trace's " + trace.jobs()
                        + " jobs")
                : Optional.empty();
    }

    private Map<String, Object> twin() {
        Map<String, Object> twin = new LinkedHashMap<>();
        twinAll.summarize(warmUp, end)
                .ifPresent(all -> twin.put("mean", all.batches().mean()));
        seen.all.responses().minus(twinAll, warmUp, end).ifPresent(difference -> twin.put("difference", difference));
        twinQuiet
                .summarize(warmUp, end)
                .ifPresent(kept -> twin.put("quietMean", kept.batches().mean()));
        seen.quiet.minus(twinQuiet, warmUp, end).ifPresent(difference -> twin.put("quietDifference", difference));
        return twin;
    }

    private Optional<String> noise(
            Optional<Summary> raw, Optional<Summary> quiet, Map<String, SelfChecks.Check> checks) {
        if (raw.isPresent() && !system.isFinite()) {
            if (quiet.isEmpty()) {
                return Optional.of("the host's stalls left almost no job untouched; use a longer mean-service");
            } else if (Math.abs(
                            raw.get().batches().mean() - quiet.get().batches().mean())
                    > quiet.get().batches().halfWidth()) {
                return Optional.of(
                        "stalls of the host moved the mean by more than its interval; the quiet figure leaves them out");
            }
        }
        List<String> failed = checks.keySet().stream()
                .filter(name -> !Objects.requireNonNull(checks.get(name)).passed())
                .toList();
        return failed.isEmpty() ? Optional.empty() : Optional.of("self-checks failed: " + String.join(", ", failed));
    }

    /** Values are in ten-thousandths of the mean service time. */
    private String histogramLog(Summary raw, Optional<Summary> quiet) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        HistogramLogWriter log = new HistogramLogWriter(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        log.outputLogFormatVersion();
        log.outputComment("Response times in ten-thousandths of the mean service time, which is "
                + Words.of(scenario.get(Keys.MEAN_SERVICE)));
        log.outputLegend();
        double seconds = scenario.get(Keys.MEAN_SERVICE).toNanos() / 1e9;
        log.outputIntervalHistogram(
                raw.start() * seconds, raw.end() * seconds, raw.histogram(), TimeSeries.TICKS_PER_UNIT);
        quiet.ifPresent(kept -> {
            Histogram histogram = kept.histogram();
            histogram.setTag("quiet");
            log.outputIntervalHistogram(
                    kept.start() * seconds, kept.end() * seconds, histogram, TimeSeries.TICKS_PER_UNIT);
        });
        return bytes.toString(StandardCharsets.UTF_8);
    }
}
