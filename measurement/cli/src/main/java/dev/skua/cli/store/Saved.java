package dev.skua.cli.store;

import dev.skua.cli.output.Json;
import dev.skua.experiment.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A result folder as it is on disk, for reading. */
record Saved(Path folder, Experiment experiment) {
    /** One file of {@code cells/}. */
    record CellFile(int format, int index, JsonNode host, List<ObjectNode> results) {}

    static Saved open(Path folder) throws IOException {
        if (!Files.isRegularFile(folder.resolve(Store.EXPERIMENT))) {
            throw new BadInputException(folder + " is not a result folder: it has no " + Store.EXPERIMENT);
        }
        return new Saved(
                folder, read(folder.resolve(Store.EXPERIMENT), Experiment.class, "fingerprint", "arguments", "shown"));
    }

    List<CellFile> cells() throws IOException {
        List<CellFile> cells = new ArrayList<>();
        for (Path file : Folders.list(folder.resolve(Store.CELLS), "\\d+\\.json")) {
            cells.add(read(file, CellFile.class, "host", "results"));
        }
        return cells;
    }

    private static <T> T read(Path file, Class<T> type, String... required) throws IOException {
        try {
            JsonNode json = Json.MAPPER.readTree(Files.readAllBytes(file));
            if (json.path("format").asInt(0) > Json.FORMAT) {
                throw new BadInputException(
                        file + " has format " + json.path("format") + ", which needs a later version of Skua");
            } else if (!json.has("format") || !Arrays.stream(required).allMatch(json::hasNonNull)) {
                throw new BadInputException(damaged(file));
            }
            return Json.MAPPER.treeToValue(json, type);
        } catch (JacksonException e) {
            throw new BadInputException(damaged(file), e);
        }
    }

    private static String damaged(Path file) {
        return file + " is damaged; if it is a cell, delete it and run the command again";
    }
}
