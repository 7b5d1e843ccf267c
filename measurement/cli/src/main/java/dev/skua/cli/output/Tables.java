package dev.skua.cli.output;

import dev.skua.experiment.analysis.Conclusions;
import dev.skua.experiment.analysis.Labels;
import dev.skua.experiment.analysis.Variation;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.MakespanFigures;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Sample;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.planner.Advice;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints results as tables for a person to read. A live run of a stream of jobs has one row for each cell; everything
 * else has one row for each result.
 */
final class Tables {
    private final Page page;
    private final Variation variation;

    private Tables(Page page, Variation variation) {
        this.page = page;
        this.variation = variation;
    }

    static void write(List<Cell> all, Set<String> given, boolean details, PrintWriter out) {
        Page page = new Page(out);
        PlanTable.write(Advice.of(Cell.resultsOf(all), given), details, page);
        List<Cell> cells = all.stream()
                .filter(cell -> cell.find(EngineKind.PLAN).isEmpty())
                .toList();
        List<Result> results = Cell.resultsOf(cells);
        Map<Boolean, List<Cell>> byLive = cells.stream()
                .collect(Collectors.partitioningBy(cell ->
                        cell.find(EngineKind.LIVE).filter(Tables::isStream).isPresent()));
        List<Cell> live = Objects.requireNonNull(byLive.get(true));
        List<Result> others = Cell.resultsOf(Objects.requireNonNull(byLive.get(false)));
        Tables tables = new Tables(page, vary(others, given));
        tables.streams(others.stream().filter(Tables::isStream).toList());
        tables.makespans(others.stream().filter(result -> !isStream(result)).toList());
        if (!live.isEmpty()) {
            Variation variation = vary(Cell.resultsOf(live), given);
            new LiveTable(live, variation, page).write();
            if (details) {
                new LiveDetails(live, variation, page).write();
            }
            Conclusions conclusions = Conclusions.of(live, new Labels(Cell.resultsOf(live), given));
            page.paragraphs(conclusions.outcomes());
            page.paragraphs(conclusions.remarks());
        }
        results.forEach(new Tables(page, vary(results, given))::course);
        page.finish(results.stream()
                .filter(result -> details
                        || live.isEmpty()
                        || result.engine() == EngineKind.LIVE
                        || result.engine() == EngineKind.MEAN_FIELD)
                .flatMap(Tables::remarks)
                .distinct()
                .toList());
    }

    private static boolean isStream(Result result) {
        return result.scenario().has(Keys.POLICY);
    }

    private static Variation vary(List<Result> results, Set<String> given) {
        List<Key<?>> always = new ArrayList<>(
                List.of(Keys.POLICY, MakespanKeys.APPLICATION, MakespanKeys.WORK, MakespanKeys.LATENCY));
        always.addAll(given.contains(Keys.CLUSTER.name()) ? List.of() : List.of(Keys.LOAD));
        always.addAll(given.contains(Keys.PROBE_BUDGET.name()) ? List.of(Keys.PROBE_RATE, Keys.PUSH_RATE) : List.of());
        for (EngineKind engine : results.stream().map(Result::engine).distinct().toList()) {
            always.addAll(engine == EngineKind.SIMULATION ? List.of(Keys.WORKERS) : List.of());
            always.addAll(engine == EngineKind.LIVE ? List.of(Keys.WORKERS, Keys.TASK, Keys.MEAN_SERVICE) : List.of());
        }
        return new Variation(
                results,
                Stream.concat(given.stream(), always.stream().map(Key::name)).collect(Collectors.toSet()));
    }

    /** Starts a row with the columns that tell its result from the others: the rank, the varying keys and the host. */
    static Grid start(Grid grid, Result result, Variation variation) {
        grid.row()
                .put(
                        "rank",
                        result.find(ModelFigures.Rank.class)
                                .map(place -> String.valueOf(place.rank()))
                                .orElse(""));
        variation.varying().forEach(key -> grid.put(key, result.scenario().text(key)));
        return grid.put("host", variation.hasSeveralHosts() ? result.hostName().orElse("") : "");
    }

    static List<String> heading(String title, Variation variation) {
        return Stream.concat(Stream.of(title), variation.legend().stream()).toList();
    }

    private void streams(List<Result> results) {
        Grid grid = new Grid();
        for (Result result : results) {
            Optional<Estimate> response = Optional.ofNullable(result.response());
            Optional<StreamFigures.Queues> queues = result.find(StreamFigures.Queues.class);
            Optional<StreamFigures.Drain> drain = result.find(StreamFigures.Drain.class);
            start(grid, result, variation)
                    .put("engine", result.engine().toString())
                    .put("mean", response.map(Estimate::mean))
                    .put("+/-", response.map(Estimate::halfWidth))
                    .put("p50", response.map(Estimate::p50))
                    .put("p99", response.map(Estimate::p99))
                    .put("p999", response.map(Estimate::p999))
                    .put("probes", queues.map(StreamFigures.Queues::probes))
                    .put("dropped", queues.map(StreamFigures.Queues::dropShare))
                    .put("99% idle at", drain.map(StreamFigures.Drain::nearlyIdleTime))
                    .put("drained at", drain.map(StreamFigures.Drain::drainTime).map(Estimate::mean))
                    .put(
                            "pull wins from",
                            result.find(ModelFigures.Crossover.class).map(ModelFigures.Crossover::pullOvertakesPushAt))
                    .put("verdict", page.verdict(List.of(result)));
        }
        boolean hasIntervals = results.stream()
                .map(Result::response)
                .anyMatch(response -> response != null && response.halfWidth() != null);
        page.section(
                heading(
                        "Response time, in mean service times"
                                + (hasIntervals ? "; +/- is the 95% interval of the mean." : "."),
                        variation),
                grid);
    }

    private void makespans(List<Result> results) {
        Grid grid = new Grid();
        for (Result result : results) {
            Optional<MakespanFigures.Finish> finish = result.find(MakespanFigures.Finish.class);
            Optional<Sample> runs = finish.map(MakespanFigures.Finish::makespan);
            Optional<MakespanFigures.Theory> theory = result.find(MakespanFigures.Theory.class);
            Optional<MakespanFigures.Requests> steals = result.find(MakespanFigures.Requests.class);
            Optional<MakespanFigures.Limits> limits =
                    result.find(MakespanFigures.Searched.class).map(MakespanFigures.Searched::limits);
            start(grid, result, variation)
                    .put("engine", result.engine().toString())
                    .put("mean", runs.map(Sample::mean))
                    .put("+/-", runs.map(Sample::halfWidth))
                    .put("q1", runs.map(Sample::q1))
                    .put("q3", runs.map(Sample::q3))
                    .put("work/workers", finish.map(MakespanFigures.Finish::workOverWorkers))
                    .put("critical path", finish.map(MakespanFigures.Finish::criticalPath))
                    .put("fit", theory.map(MakespanFigures.Theory::fit))
                    .put("bound", theory.map(MakespanFigures.Theory::bound))
                    .put(
                            "overhead ratio",
                            theory.map(paper -> paper.overheadRatio().median()))
                    .put("requests", steals.map(all -> all.requests().mean()))
                    .put(
                            "start-up",
                            steals.map(MakespanFigures.Requests::startUp).map(Sample::mean))
                    .put("latency limit", limits.map(MakespanFigures.Limits::latency))
                    .put(
                            "worker limit",
                            limits.map(MakespanFigures.Limits::workers)
                                    .map(String::valueOf)
                                    .orElse(""))
                    .put(
                            "latency limit by fit",
                            limits.flatMap(asked -> theory)
                                    .map(paper -> paper.fitLimits().latency()))
                    .put("verdict", page.verdict(List.of(result)));
        }
        page.section(heading("Makespan, in units of work; +/- is the 95% interval of the mean.", variation), grid);
    }

    /** Prints a model's trajectory over time, if the result has one. Only every tenth point is shown; JSON has all. */
    private void course(Result result) {
        List<ModelFigures.Course.Point> points = result.find(ModelFigures.Course.class)
                .map(ModelFigures.Course::trajectory)
                .orElse(List.of());
        Grid grid = new Grid();
        for (int index = 0; index < points.size(); index += 10) {
            ModelFigures.Course.Point point = points.get(index);
            grid.row()
                    .put("time", Grid.plain(point.time()))
                    .put("jobs", Grid.plain(point.jobs()))
                    .put("utilisation", Grid.plain(point.utilisation()));
        }
        String keys = Variation.describe(result.scenario(), variation.varying());
        page.section(List.of("The average worker over time" + (keys.isEmpty() ? "" : ", " + keys)), grid);
    }

    private static Stream<String> remarks(Result result) {
        return Stream.of(
                        result.find(ModelFigures.Approximation.class)
                                .map(stages -> "Predicted with " + stages.approximation() + "."),
                        result.find(ModelFigures.Omission.class)
                                .map(why -> "No quantiles: "
                                        + why.quantilesOmitted().text() + "."),
                        result.find(LiveFigures.Unpinned.class)
                                .map(why -> "The workers ran unpinned: " + why.unpinned() + "."),
                        result.find(MakespanFigures.Pace.class)
                                .map(
                                        pace ->
                                                "Live steals take what they take on this host; latency, clusters and victims apply to the simulation alone."))
                .flatMap(Optional::stream);
    }
}
