package dev.skua.cli.store;

import dev.skua.cli.output.Json;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.Host;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A result folder as it is on disk, for reading. */
record Saved(Path folder, Experiment experiment) {
    /** One file of {@code cells/}, as it is stored. A sweep counts its cells from 0. */
    record CellFile(int format, int index, Host host, List<ObjectNode> results) {}

    /** A {@link CellFile} with its results parsed. */
    record Entry(int index, Host host, Cell cell) {}

    static Saved open(Path folder) throws IOException {
        if (!Files.isRegularFile(folder.resolve(Store.EXPERIMENT))) {
            throw new BadInputException(folder + " is not a result folder: it has no " + Store.EXPERIMENT);
        }
        return new Saved(folder, read(folder.resolve(Store.EXPERIMENT), json -> Json.read(json, Experiment.class)));
    }

    List<Entry> cells() throws IOException {
        List<Entry> cells = new ArrayList<>();
        for (Path file : Folders.list(folder.resolve(Store.CELLS), "\\d+\\.json")) {
            cells.add(read(file, json -> {
                CellFile stored = Json.read(json, CellFile.class);
                return new Entry(
                        stored.index,
                        stored.host,
                        new Cell(stored.results.stream().map(Json::toResult).toList()));
            }));
        }
        return cells;
    }

    private static <T> T read(Path file, Function<JsonNode, T> reader) throws IOException {
        try {
            JsonNode json = Json.MAPPER.readTree(Files.readAllBytes(file));
            if (json.path("format").asInt(0) > Json.FORMAT) {
                throw new BadInputException(
                        file + " has format " + json.path("format") + ", which needs a later version of Skua");
            }
            return reader.apply(json);
        } catch (JacksonException | IllegalArgumentException e) {
            throw new BadInputException(damaged(file), e);
        }
    }

    private static String damaged(Path file) {
        return file + " is damaged; if it is a cell, delete it and run the command again";
    }
}
