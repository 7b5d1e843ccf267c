package dev.skua.cli.report;

import dev.skua.cli.output.Figures;
import dev.skua.cli.output.Json;
import dev.skua.experiment.Words;
import dev.skua.live.LiveEngine;
import dev.skua.models.Predictor;
import dev.skua.simulator.Simulator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.NormalDistribution;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The plain sentences that a report opens with. */
final class Conclusions {
    private static final int MOST_CONTESTS = 12;
    private static final List<String> BY_TRUST =
            List.of(LiveEngine.NAME, Simulator.NAME, Predictor.EXACT, Predictor.MEAN_FIELD);

    private Conclusions() {}

    static List<String> of(List<List<ObjectNode>> cells, Labels labels) {
        List<ObjectNode> rows = cells.stream().flatMap(List::stream).toList();
        List<String> sentences = new ArrayList<>();
        // For each set of conditions, the most direct evidence: live if there is any, else simulated, else predicted.
        Map<String, List<ObjectNode>> contests = new LinkedHashMap<>();
        rows.stream()
                .filter(row -> figure(row).has("mean"))
                .collect(Collectors.groupingBy(row -> labels.conditions(row), LinkedHashMap::new, Collectors.toList()))
                .forEach((conditions, all) -> BY_TRUST.stream()
                        .filter(engine -> !Json.find(all, engine).isMissingNode())
                        .findFirst()
                        .ifPresent(engine -> all.stream()
                                .filter(row -> row.path("engine").asString().equals(engine))
                                .forEach(row -> contests.computeIfAbsent(
                                                (conditions.isEmpty() ? "" : conditions + ", ") + Labels.source(row),
                                                name -> new ArrayList<>())
                                        .add(row))));
        contests.entrySet().stream()
                .limit(MOST_CONTESTS)
                .forEach(contest -> sentences.add(winner(contest.getKey(), contest.getValue(), labels)));
        if (contests.size() > MOST_CONTESTS) {
            sentences.add((contests.size() - MOST_CONTESTS) + " more comparisons are in results.csv.");
        }
        if (rows.stream().anyMatch(row -> row.has("quietResponse"))) {
            sentences.add("The live means in this summary leave out the host's stalls. The charts show all jobs.");
        }
        sentences.addAll(theory(cells));
        rows.stream()
                .filter(row -> row.has("reason")
                        && !List.of(Predictor.EXACT, Predictor.REFINED)
                                .contains(row.path("engine").asString()))
                .collect(Collectors.groupingBy(
                        row -> row.path("verdict").asString(), TreeMap::new, Collectors.counting()))
                .forEach((verdict, count) -> sentences.add(count + (count == 1 ? " result is " : " results are ")
                        + verdict + "; the table at the end says why."));
        return sentences;
    }

    /** Live results are all judged by their quiet figure, so that a stall decides nothing. One that stalls left no job of has none. */
    private static JsonNode figure(JsonNode row) {
        boolean spoiled = row.path("verdict").asString().equals("noisy") && !row.has("drainTime");
        return row.path(
                row.has("makespan") ? "makespan" : spoiled || row.has("quietResponse") ? "quietResponse" : "response");
    }

    private static double mean(JsonNode row) {
        return figure(row).path("mean").doubleValue();
    }

    private static String winner(String conditions, List<ObjectNode> rows, Labels labels) {
        List<ObjectNode> ranked = rows.stream()
                .sorted(Comparator.comparingDouble(Conclusions::mean))
                .toList();
        JsonNode best = ranked.get(0);
        Optional<ObjectNode> second = ranked.stream()
                .filter(row -> !labels.policy(row).equals(labels.policy(best)))
                .findFirst();

        if (second.isEmpty()) {
            return Words.format(
                    "%s: %s has a mean of %s.",
                    conditions, labels.policy(best), Figures.plain(figure(best).path("mean")));
        }
        double lead = mean(second.get()) - mean(best);
        return Words.format(
                "%s: %s is best at %s, %.1f%% below %s. %s",
                conditions,
                labels.policy(best),
                Figures.plain(figure(best).path("mean")),
                100 * lead / mean(second.get()),
                labels.policy(second.get()),
                significance(best, second.get(), lead, ranked.size()));
    }

    /** The best of many is picked after the fact, so the level is divided among its rivals, after Bonferroni. Shared jobs only make this cautious. */
    private static String significance(JsonNode best, JsonNode second, double lead, int entrants) {
        if (!figure(best).has("count")) {
            return "That is a prediction, with no sampling error.";
        } else if (!figure(best).has("halfWidth") || !figure(second).has("halfWidth")) {
            return "There is no interval to judge the lead by.";
        }
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        double widening = normal.inverseCumulativeProbability(1 - 0.025 / (entrants - 1))
                / normal.inverseCumulativeProbability(0.975);
        boolean clear = lead
                > widening
                        * Math.hypot(
                                figure(best).path("halfWidth").doubleValue(),
                                figure(second).path("halfWidth").doubleValue());
        return clear ? "The lead is significant at 95%." : "The lead is not significant.";
    }

    private static List<String> theory(List<List<ObjectNode>> cells) {
        Map<String, DoubleSummaryStatistics> gaps = new LinkedHashMap<>();
        for (List<ObjectNode> cell : cells) {
            JsonNode predicted = Json.find(cell, Predictor.MEAN_FIELD).at("/response/mean");
            for (ObjectNode row : cell) {
                JsonNode theory = row.has("fit") ? row.path("fit") : predicted;
                if (theory.isNumber() && figure(row).has("count")) {
                    String name = Words.format(
                                    "With %s workers, %s was ", Figures.setting(row, "workers"), Labels.source(row))
                            + "\n" + (row.has("fit") ? "the paper's fit" : "the mean field");
                    gaps.computeIfAbsent(name, each -> new DoubleSummaryStatistics())
                            .accept(100 * (mean(row) / theory.doubleValue() - 1));
                }
            }
        }
        return gaps.entrySet().stream()
                .limit(MOST_CONTESTS)
                .map(gap -> gap.getKey()
                                .replace(
                                        "\n",
                                        Words.format(
                                                gap.getValue().getCount() == 1
                                                        ? "%+.1f%% from "
                                                        : "%+.1f%% to %+.1f%% from ",
                                                gap.getValue().getMin(),
                                                gap.getValue().getMax()))
                        + ".")
                .toList();
    }
}
