package dev.skua.cli.input;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.FileKinds;
import dev.skua.workloads.files.Pipes;
import dev.skua.workloads.traces.TraceReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.toml.TomlMapper;

/** Reads a TOML scenario into a sweep. Every error names the file and the line. */
public final class ScenarioFile {
    private static final int MAX_BYTES = 1 << 20;

    private static final int MAX_NESTING = 20;

    private final String name;
    private final String text;

    private ScenarioFile(String name, String text) {
        this.name = name;
        this.text = text;
    }

    /** Whether a file is a scenario and not data, by its name or else its first lines. */
    public static boolean isOne(String file) {
        try {
            return file.toLowerCase(Locale.ROOT).endsWith(".toml")
                    || (!TraceReader.isRecording(Pipes.fileOf(file))
                            && FileKinds.isScenario(Decoding.head(Pipes.fileOf(file), MAX_BYTES)));
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException(file + ": " + Decoding.cause(e), e);
        }
    }

    public static void read(String file, Sweep sweep) {
        new ScenarioFile(file, TextFiles.readSmall(file, MAX_BYTES)).fill(sweep);
    }

    /** A stream scenario from keys as JSON. */
    public static Sweep ofJson(JsonNode keys) {
        Sweep sweep = new Sweep(Scenario.STREAM);
        new ScenarioFile("scenario", "").fill(sweep, keys);
        return sweep;
    }

    /** A scenario that ships in the jar. */
    public static Sweep bundled(String name) {
        try (InputStream stream =
                Objects.requireNonNull(ScenarioFile.class.getResourceAsStream("/dev/skua/cli/" + name))) {
            Sweep sweep = new Sweep(Scenario.STREAM);
            new ScenarioFile(name, new String(stream.readAllBytes(), StandardCharsets.UTF_8)).fill(sweep);
            return sweep;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void fill(Sweep sweep) {
        JsonNode keys = parse();
        if (keys.isEmpty()) {
            throw new BadInputException(
                    name + (text.isBlank() ? ": the file is empty" : ": the file is empty but for comments"));
        }
        fill(sweep, keys);
    }

    private void fill(Sweep sweep, JsonNode keys) {
        Map<String, Key<?>> known = new LinkedHashMap<>();
        sweep.keys().forEach(key -> known.put(key.name(), key));
        Set<String> seen = new HashSet<>();
        for (Map.Entry<String, JsonNode> entry : keys.properties()) {
            String normal = Suggestions.normal(entry.getKey());
            Key<?> key = known.get(normal);
            try {
                if (!seen.add(normal)) {
                    throw new BadInputException(normal + " is set twice");
                } else if (normal.equals("out")) {
                    sweep.saveIn(scalar(normal, entry.getValue()));
                } else if (key == null) {
                    throw new BadInputException(Suggestions.unknown("key", entry.getKey(), known.keySet()));
                } else if (key == Keys.TRACE || key == MakespanKeys.GRAPH) {
                    sweep.set(key, List.of(beside(scalar(normal, entry.getValue()))));
                } else {
                    sweep.set(
                            key,
                            key == Keys.CLUSTER
                                    ? ClusterTables.sweep(entry.getValue())
                                    : values(key, entry.getValue()));
                }
            } catch (BadInputException e) {
                String place = e instanceof ClusterTables.UnknownKeyException inner ? inner.key : entry.getKey();
                throw new BadInputException(name + ":" + lineOf(place) + ": " + e.getMessage(), e);
            }
        }
    }

    /** A file that a scenario names lies beside the scenario. */
    private String beside(String file) {
        return file.equals(Pipes.STANDARD_INPUT)
                ? file
                : Path.of(name).resolveSibling(file).toString();
    }

    private JsonNode parse() {
        try {
            return toml(text);
        } catch (JacksonException e) {
            TokenStreamLocation place = e.getLocation();
            throw new BadInputException(
                    name + (place == null ? "" : ":" + place.getLineNr()) + ": not valid TOML ("
                            + e.getOriginalMessage() + "); texts need quotes, and lists brackets",
                    e);
        }
    }

    /** The parser recurses, so nesting is checked before it starts. */
    static JsonNode toml(String text) {
        int depth = 0;
        for (char next : text.replaceAll("\"[^\"\\n]*\"|'[^'\\n]*'|#.*", "").toCharArray()) {
            depth += next == '[' || next == '{' ? 1 : next == ']' || next == '}' ? -1 : 0;
            if (depth > MAX_NESTING) {
                throw new BadInputException("lists and tables may be nested at most " + MAX_NESTING + " deep");
            }
        }
        return new TomlMapper().readTree(text);
    }

    private static List<Object> values(Key<?> key, JsonNode node) {
        if (node.isArray() && node.isEmpty()) {
            throw new BadInputException(key + " is an empty list");
        }
        List<Object> values = new ArrayList<>();
        for (JsonNode item : node.isArray() ? node.values() : List.of(node)) {
            values.addAll(Values.list(key, scalar(key.name(), item)));
        }
        return values;
    }

    static String scalar(String key, JsonNode node) {
        if (!node.isValueNode()) {
            throw new BadInputException(key + " takes plain values, not a table or a nested list");
        }
        if (node.asString().indexOf(0xFFFD) >= 0) {
            throw new BadInputException(key + " has bytes that are not UTF-8; save the file as UTF-8");
        }
        return node.asString();
    }

    /** The parser does not keep places, so this looks for the key at the start of a line. */
    private long lineOf(String key) {
        Matcher found = Pattern.compile("(?m)^[ \\t\\[]*[\"']?" + Pattern.quote(key) + "[\"']?[ \\t]*[=.\\]]")
                .matcher(text);
        return found.find()
                ? 1
                        + text.substring(0, found.start())
                                .chars()
                                .filter(c -> c == '\n')
                                .count()
                : 1;
    }
}
