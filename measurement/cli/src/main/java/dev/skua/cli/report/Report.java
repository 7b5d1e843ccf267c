package dev.skua.cli.report;

import dev.skua.cli.output.Grid;
import dev.skua.cli.output.Json;
import dev.skua.experiment.Words;
import dev.skua.experiment.analysis.Conclusions;
import dev.skua.experiment.analysis.Contest;
import dev.skua.experiment.analysis.Labels;
import dev.skua.experiment.analysis.TraceAccount;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Host;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.planner.Advice;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * Builds the report, one HTML file that needs no network. Text from users enters it only as JSON, which the page
 * displays as text and not as markup.
 */
public final class Report {
    private static final String WEBJARS = "/META-INF/resources/webjars/";
    private static final String ECHARTS = WEBJARS + "echarts/5.3.1/dist/echarts.min.js";

    /** The licence files of ECharts, which the page embeds, and of the libraries within it. */
    private static final List<String> LICENCES = List.of(
            "echarts/5.3.1/NOTICE",
            "echarts/5.3.1/LICENSE",
            "echarts/5.3.1/licenses/LICENSE-d3",
            "zrender/5.3.1/LICENSE");

    /** The most cells that a page shows; more make it too slow. The folder's CSV and JSON files have them all. */
    private static final int MOST_CELLS = 5000;

    private static final int MOST_CONTESTS = 12;

    /** The data that {@code report.js} draws, embedded in the page as JSON. */
    private record Data(
            List<Question> plans,
            List<Standing> standings,
            List<String> remarks,
            List<Curves.Pair> curves,
            List<ObjectNode> rows,
            List<String> commands,
            Set<Host> hosts,
            Map<String, String> gantts,
            String version,
            Map<String, String> licences) {}

    private record Question(String question, List<Option> options, List<String> notes) {
        private record Option(String pools, String answer, PlanFigures.@Nullable Plan plan) {}

        static Question of(Advice advice) {
            return new Question(
                    advice.question(),
                    advice.options().stream()
                            .map(option -> new Option(
                                    option.pools(),
                                    option.answer(),
                                    option.plan().orElse(null)))
                            .toList(),
                    Stream.of(advice.worstStretch().stream(), advice.warnings().stream(), advice.background().stream())
                            .flatMap(notes -> notes)
                            .toList());
        }
    }

    /** A row of the summary: the best policy under one set of conditions, and how far the others are behind. */
    private record Standing(String conditions, String source, String best, String mean, String others) {
        static Standing of(Contest contest) {
            Interval mean = contest.ranking().get(0).mean();
            String real = Optional.of(contest.best())
                    .filter(best -> best.engine() == EngineKind.LIVE)
                    .flatMap(best -> best.scenario().duration(Keys.MEAN_SERVICE))
                    .map(unit -> " (" + Words.seconds(mean.mean() * unit.toNanos() / 1e9) + ")")
                    .orElse("");
            List<String> others = Stream.concat(
                            contest.ranking().stream()
                                    .skip(1)
                                    .map(place -> place.policy() + " +" + Words.percent(place.behind())),
                            contest.leftOut().stream())
                    .toList();
            return new Standing(
                    contest.conditions(),
                    contest.source(),
                    Words.list(contest.leaders(), Conclusions.MOST_NAMED)
                            + (contest.leaders().size() > 1 ? " (level)" : ""),
                    Grid.plain(mean.mean()) + real,
                    others.isEmpty() ? "" : Words.list(others, Conclusions.MOST_NAMED));
        }
    }

    private Report() {}

    public static String html(
            List<Cell> allCells,
            Set<String> shown,
            List<String> commands,
            Set<Host> hosts,
            Map<String, String> gantts,
            List<String> warnings)
            throws IOException {
        List<Cell> cells = allCells.subList(0, Math.min(MOST_CELLS, allCells.size()));
        List<Result> results = Cell.resultsOf(cells);
        Labels labels = new Labels(results, shown);
        Conclusions conclusions = Conclusions.of(cells, labels);
        List<String> summary = new ArrayList<>(conclusions.remarks());
        if (conclusions.contests().size() > MOST_CONTESTS) {
            summary.add((conclusions.contests().size() - MOST_CONTESTS) + " more comparisons are in results.csv.");
        }
        summary.addAll(verdicts(results));
        results.stream()
                .flatMap(result -> result.find(StreamFigures.Replayed.class).stream()
                        .map(replayed -> String.join(
                                " ", TraceAccount.of(result.scenario().text(Keys.TRACE), replayed.trace()))))
                .distinct()
                .limit(MOST_CONTESTS)
                .forEach(summary::add);
        warnings.forEach(warning -> summary.add("Incomplete: " + warning + "."));
        if (cells.size() < allCells.size()) {
            summary.add("This page shows the first " + MOST_CELLS + " of " + allCells.size()
                    + " cells; results.csv has them all.");
        }
        String data = Json.MAPPER.writeValueAsString(new Data(
                Advice.of(results, shown).stream()
                        .limit(MOST_CONTESTS)
                        .map(Question::of)
                        .toList(),
                conclusions.contests().stream()
                        .limit(MOST_CONTESTS)
                        .map(Standing::of)
                        .toList(),
                summary,
                Curves.of(results, labels, shown),
                results.stream().map(result -> labelled(result, labels)).toList(),
                commands,
                hosts.stream().map(Host::shareable).collect(Collectors.toCollection(LinkedHashSet::new)),
                gantts,
                Json.VERSION,
                licences()));
        // The data goes in last, so that nothing in it can be taken for a placeholder.
        return resource("report.html")
                .replace("/*SCRIPTS*/", resource(ECHARTS) + "\n" + resource("report.js"))
                .replace("/*DATA*/", data.replace("<", "\\u003c"));
    }

    /**
     * A sentence for each verdict other than ok, with its number of results. The exact and refined models are left out,
     * because it is normal for them to have no answer.
     */
    private static List<String> verdicts(List<Result> results) {
        return results.stream()
                .filter(result -> result.verdict() != Verdict.OK
                        && result.engine() != EngineKind.EXACT
                        && result.engine() != EngineKind.REFINED)
                .collect(Collectors.groupingBy(Result::verdict, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(count -> count.getValue() + (count.getValue() == 1 ? " result is " : " results are ")
                        + Words.of(count.getKey()) + "; the table at the end says why.")
                .toList();
    }

    static String besidesLoad(Result result, Labels labels) {
        return labels.conditions(result, Keys.LOAD, Keys.REPEAT, Keys.SEED);
    }

    private static ObjectNode labelled(Result result, Labels labels) {
        ObjectNode row = Json.of(result)
                .put("policy", labels.policy(result))
                .put("source", labels.source(result))
                .put("conditions", labels.conditions(result))
                .put("besidesLoad", besidesLoad(result, labels))
                .put(
                        "besidesWorkers",
                        labels.conditions(result, Keys.WORKERS, Keys.TASK, Keys.MEAN_SERVICE, Keys.REPEAT, Keys.SEED));
        row.remove("host");
        result.mean().ifPresent(mean -> row.set("quoted", Json.MAPPER.valueToTree(mean)));
        return row;
    }

    private static Map<String, String> licences() throws IOException {
        Map<String, String> texts = new LinkedHashMap<>();
        for (String name : LICENCES) {
            texts.put(name, resource(WEBJARS + name));
        }
        return texts;
    }

    private static String resource(String name) throws IOException {
        try (InputStream stream = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
