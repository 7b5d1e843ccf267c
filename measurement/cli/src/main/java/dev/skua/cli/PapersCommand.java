package dev.skua.cli;

import dev.skua.cli.output.Grid;
import dev.skua.cli.output.Json;
import dev.skua.cli.store.Folders;
import dev.skua.experiment.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** {@code skua papers}: runs each line of a folder's {@code published.tsv}, and prints our figure beside the one that the paper prints, or that follows from it. */
final class PapersCommand extends Command {
    private static final String TABLE = "published.tsv";

    PapersCommand() {
        super("papers");
        addParameters(
                "FOLDER",
                "0..1",
                "The folder with the scenarios and " + TABLE + ". Default: examples/papers of this installation.");
    }

    @Override
    void run() throws IOException {
        Path folder = parameters().isEmpty()
                ? Path.of(System.getenv().getOrDefault("SKUA_HOME", "."), "examples", "papers")
                : Folders.named(parameters().get(0));
        if (!Files.isRegularFile(folder.resolve(TABLE))) {
            throw new BadInputException(folder + " has no " + TABLE);
        }
        Grid grid = new Grid();
        Map<String, JsonNode> answers = new HashMap<>();
        for (String line : Files.readAllLines(folder.resolve(TABLE))) {
            List<String> fields = List.of(line.split("\t", -1));
            String origin = fields.size() > 5 ? fields.get(5) : "";
            if (line.isBlank() || line.startsWith("#")) {
                continue;
            } else if (fields.size() < 5
                    || fields.size() > 6
                    || !fields.get(4).matches("[\\d.]+")
                    || !origin.matches("printed|derived|")) {
                throw new BadInputException(TABLE
                        + ": expected a source, arguments, an engine, a field, a number and perhaps printed or derived, not '"
                        + line + "'");
            }
            JsonNode row = answers.computeIfAbsent(fields.get(1), arguments -> answer(folder, arguments))
                    .valueStream()
                    .filter(each -> each.path("engine").asString().equals(fields.get(2)))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            TABLE + ": no result of engine " + fields.get(2) + " for " + fields.get(1)));
            JsonNode ours = row.at("/" + fields.get(3).replace('.', '/'));
            JsonNode halfWidth =
                    row.at("/" + fields.get(3).replace(".mean", ".halfWidth").replace('.', '/'));
            grid.row()
                    .put("source", fields.get(0))
                    .put("theirs", fields.get(4))
                    .put("origin", origin)
                    .put("ours", number(ours))
                    .put("+/-", number(halfWidth).filter(half -> !halfWidth.equals(ours)))
                    .put("gap", Grid.gap(number(ours), number(Json.MAPPER.readTree(fields.get(4)))))
                    .put("command", fields.get(1));
        }
        grid.write(out());
    }

    private static Optional<Double> number(JsonNode field) {
        return Optional.of(field).filter(JsonNode::isNumber).map(JsonNode::doubleValue);
    }

    private JsonNode answer(Path folder, String arguments) {
        StringWriter json = new StringWriter();
        String[] words = Arrays.stream((arguments + " --format json").split(" ", -1))
                .map(word -> word.endsWith(".toml") ? folder.resolve(word).toString() : word)
                .toArray(String[]::new);
        if (Skua.run(new PrintWriter(json), err(), words) != 0) {
            throw new BadInputException(TABLE + ": this failed: " + arguments);
        }
        return Json.MAPPER.readTree(json.toString());
    }
}
