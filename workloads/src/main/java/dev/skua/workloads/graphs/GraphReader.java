package dev.skua.workloads.graphs;

import dev.skua.workloads.files.BadFileException;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.FileKinds;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Reads ws-simulator task logs and WfCommons WfFormat, old and new. It streams, and holds one task's JSON at a time.
 */
public final class GraphReader {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private static final int HEAD_CHARS = 10_000;

    private final TaskGraph.Builder graph = new TaskGraph.Builder();
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final BitSet declared = new BitSet();
    private final List<Older> older = new ArrayList<>();
    private boolean found;

    /** A task of a version before 1.5, in which some writers refer to tasks by name and others by id. */
    private record Older(JsonNode id, JsonNode name, double cost, JsonNode parents, JsonNode children) {
        static Older of(JsonNode task) {
            return new Older(
                    task.path("id"), task.path("name"), runTime(task), list(task, "parents"), list(task, "children"));
        }
    }

    private GraphReader() {}

    public static TaskGraph read(Path file) throws BadFileException {
        try (Reader text = Decoding.open(file);
                JsonParser json = MAPPER.createParser(text)) {
            return new GraphReader().read(json);
        } catch (JacksonException e) {
            if (e.getCause() instanceof IOException unreadable) {
                throw new BadFileException(file + ": " + Decoding.cause(unreadable), e);
            }
            refuseOtherKinds(file);
            TokenStreamLocation place = e.getLocation();
            throw new BadFileException(
                    file + (place == null ? "" : ":" + place.getLineNr()) + ": not valid JSON ("
                            + e.getOriginalMessage() + ")",
                    e);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadFileException(file + ": " + Decoding.cause(e), e);
        }
    }

    /**
     * Called when the file is not valid JSON. Throws if it is of a recognizable other kind, such as XML, and names that
     * kind.
     */
    private static void refuseOtherKinds(Path file) throws BadFileException {
        Optional<String> kind;
        try {
            kind = FileKinds.ofOtherText(Decoding.head(file, HEAD_CHARS));
        } catch (IOException e) {
            throw new BadFileException(file + ": " + Decoding.cause(e), e);
        }
        if (kind.isPresent()) {
            throw new BadFileException(file + ": it is " + kind.get()
                    + "; a task graph must be JSON, in WfFormat or as a log of ws-simulator");
        }
    }

    private TaskGraph read(JsonParser json) {
        if (json.nextToken() == null) {
            throw new IllegalArgumentException("the file is empty");
        }
        visit(json, "");
        if (json.nextToken() != null) {
            throw new IllegalArgumentException("more follows the end of the JSON");
        } else if (!found) {
            throw new IllegalArgumentException(
                    "it is neither a task log, which has tasks_logs, nor WfFormat, which has a workflow with tasks");
        }
        addOlder();
        int missing = declared.nextClearBit(0);
        if (missing < names.size()) {
            throw new IllegalArgumentException("task '" + names.get(missing) + "' is referred to, but is missing");
        }
        return graph.build(task -> names.isEmpty() ? Integer.toString(task) : "'" + names.get(task) + "'");
    }

    private void visit(JsonParser json, String path) {
        Consumer<JsonNode> reader =
                switch (path) {
                    case "", "/tasks_logs" -> this::logged;
                    case "/workflow/specification/tasks", "/workflow/tasks", "/workflow/jobs" ->
                        path.contains("specification") ? this::specified : task -> older.add(Older.of(task));
                    case "/workflow/execution/tasks" -> task -> graph.setCost(number(task.path("id")), runTime(task));
                    default -> null;
                };
        if (reader != null && json.isExpectedStartArrayToken()) {
            found = true;
            while (json.nextToken() != JsonToken.END_ARRAY) {
                reader.accept(json.readValueAsTree());
            }
        } else if (json.isExpectedStartObjectToken() && path.matches("(/workflow(/specification|/execution)?)?")) {
            for (String name = json.nextName(); name != null; name = json.nextName()) {
                json.nextToken();
                visit(json, path + "/" + name);
            }
        } else {
            json.skipChildren();
        }
    }

    private void logged(JsonNode task) {
        JsonNode start = task.path("start_time");
        JsonNode end = task.path("end_time");
        int number = graph.add(
                start.isNumber() && end.isNumber()
                        ? end.decimalValue().subtract(start.decimalValue()).doubleValue()
                        : Double.NaN);
        for (JsonNode child : list(task, "children")) {
            if (!child.canConvertToExactIntegral() || !child.canConvertToInt() || child.intValue() < 0) {
                throw new IllegalArgumentException(
                        "task " + number + " has the child " + child + ", which is not a position in the list");
            }
            graph.link(number, child.intValue());
        }
    }

    private void specified(JsonNode task) {
        declare(task.path("id"), list(task, "parents"), list(task, "children"));
    }

    private int declare(JsonNode key, JsonNode parents, JsonNode children) {
        int number = number(key);
        if (declared.get(number)) {
            throw new IllegalArgumentException("task '" + names.get(number) + "' is there twice");
        }
        declared.set(number);
        children.forEach(child -> graph.link(number, number(child)));
        parents.forEach(parent -> graph.link(number(parent), number));
        return number;
    }

    private void addOlder() {
        Set<String> referred = older.stream()
                .flatMap(task -> Stream.concat(task.parents.valueStream(), task.children.valueStream()))
                .map(key -> key.asString(""))
                .collect(Collectors.toSet());
        Set<String> byName = keys(Older::name);
        Set<String> byId = keys(Older::id);
        boolean namesFit = byName.size() == older.size() && byName.containsAll(referred);
        boolean idsFit = byId.size() == older.size() && byId.containsAll(referred);
        if (!namesFit && idsFit) {
            older.forEach(task -> graph.setCost(declare(task.id, task.parents, task.children), task.cost));
        } else {
            // A name that several tasks share does no harm as long as nothing refers to it.
            Map<String, Long> uses = older.stream()
                    .collect(Collectors.groupingBy(task -> task.name.asString(""), Collectors.counting()));
            for (Older task : older) {
                String name = task.name.asString("");
                boolean goesById = name.isEmpty()
                        || (uses.getOrDefault(name, 0L) > 1 && !referred.contains(name) && !task.id.isMissingNode());
                graph.setCost(declare(goesById ? task.id : task.name, task.parents, task.children), task.cost);
            }
        }
    }

    private Set<String> keys(Function<Older, JsonNode> key) {
        return older.stream()
                .map(task -> key.apply(task).asString(""))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.toSet());
    }

    private static JsonNode list(JsonNode task, String field) {
        if (task.hasNonNull(field) && !task.path(field).isArray()) {
            throw new IllegalArgumentException("a task's " + field + " must be a list, not " + task.path(field));
        }
        return task.path(field);
    }

    private static double runTime(JsonNode task) {
        JsonNode seconds = task.path(task.has("runtimeInSeconds") ? "runtimeInSeconds" : "runtime");
        return seconds.isNumber() ? seconds.doubleValue() : Double.NaN;
    }

    private int number(JsonNode id) {
        if (!id.isString() && !id.isNumber()) {
            throw new IllegalArgumentException("a task has no id");
        }
        return numbers.computeIfAbsent(id.asString(), name -> {
            names.add(name);
            return graph.add(Double.NaN);
        });
    }
}
