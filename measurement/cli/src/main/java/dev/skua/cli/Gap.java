package dev.skua.cli;

import dev.skua.cli.output.Json;
import dev.skua.live.LiveEngine;
import dev.skua.models.Predictor;
import dev.skua.simulator.Simulator;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Splits the distance between a live mean and the mean field into parts that add up to it. */
final class Gap {
    private Gap() {}

    /** Adds {@code gap} to the live result of a cell, if the cell has all that it takes. */
    static void split(List<ObjectNode> cell) {
        JsonNode live = Json.find(cell, LiveEngine.NAME);
        List<JsonNode> figures = List.of(
                Json.find(cell, Predictor.MEAN_FIELD).at("/response/mean"),
                Json.find(cell, Simulator.NAME).at("/response/mean"),
                live.at("/twin/mean"),
                live.at("/twin/quietDifference/mean"),
                live.at("/response/mean"));
        if (figures.stream().allMatch(JsonNode::isNumber)) {
            double field = figures.get(0).doubleValue();
            double simulated = figures.get(1).doubleValue();
            double twin = figures.get(2).doubleValue();
            double overhead = figures.get(3).doubleValue();
            double measured = figures.get(4).doubleValue();
            ((ObjectNode) live)
                    .putObject("gap")
                    .put("total", measured - field)
                    .put("finiteSize", simulated - field)
                    .put("sampling", twin - simulated)
                    .put("runtimeOverhead", overhead)
                    .put("hostStalls", measured - twin - overhead);
        }
    }
}
