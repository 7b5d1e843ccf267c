package dev.skua.cli.timeline;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.Timeline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tools.jackson.databind.json.JsonMapper;

/** The formats that a timeline is saved in. */
public final class TimelineFiles {
    private static final JsonMapper JSON = new JsonMapper();

    /** The thread id of worker 0. Perfetto treats the thread ids 0 and 1 as the process itself. */
    private static final int FIRST_THREAD = 2;

    private TimelineFiles() {}

    /**
     * The text of each file, by the suffix of its name, such as {@code gantt.svg}. The task graph's two files are
     * included only if the whole graph was recorded.
     */
    public static Map<String, String> of(Timeline.Log log) {
        Map<String, String> files = new LinkedHashMap<>();
        files.put("gantt.svg", Pictures.gantt(log));
        files.put("chrome.json", chrome(log));
        files.put("paje", paje(log));
        if (log.complete() && !log.spans().isEmpty()) {
            List<List<Integer>> children = children(log);
            files.put("tasks.json", taskLog(log, children));
            files.put("graph.svg", Pictures.graph(log, children));
        }
        return files;
    }

    /** For each span, the positions of its children's spans. */
    private static List<List<Integer>> children(Timeline.Log log) {
        Map<Integer, Integer> positions = new HashMap<>();
        List<List<Integer>> children = new ArrayList<>();
        for (Timeline.Span span : log.spans()) {
            positions.put(span.task(), children.size());
            children.add(new ArrayList<>());
        }
        log.edges()
                .forEach(edge -> children.get(Objects.requireNonNull(positions.get(edge.parent())))
                        .add(positions.get(edge.child())));
        return children;
    }

    private static String taskLog(Timeline.Log log, List<List<Integer>> children) {
        List<Map<String, Object>> tasks = new ArrayList<>();
        for (Timeline.Span span : log.spans()) {
            tasks.add(new TreeMap<>(Map.of(
                    "start_time",
                    span.start(),
                    "end_time",
                    span.end(),
                    "thread_id",
                    span.worker(),
                    "children",
                    children.get(tasks.size()))));
        }
        return JSON.writeValueAsString(new TreeMap<>(
                Map.of("threads_number", log.workers(), "duration", Pictures.end(log), "tasks_logs", tasks)));
    }

    /** Chrome's trace-event JSON, for Perfetto. One unit of the timeline's time is shown as a millisecond. */
    private static String chrome(Timeline.Log log) {
        List<Map<String, Object>> events = new ArrayList<>();
        for (int worker = 0; worker < log.workers(); worker++) {
            events.add(event("thread_name", "M", worker, 0, Map.of("args", Map.of("name", "worker " + worker))));
        }
        for (Timeline.Span span : log.spans()) {
            events.add(event(
                    span.task() < 0 ? "job" : "task " + span.task(),
                    "X",
                    span.worker(),
                    span.start(),
                    Map.of("dur", micros(span.end()) - micros(span.start()))));
        }
        for (int id = 0; id < log.steals().size(); id++) {
            Timeline.Steal steal = log.steals().get(id);
            events.add(event("steal", "s", steal.victim(), steal.sent(), Map.of("id", id, "cat", "steal")));
            events.add(event("steal", "f", steal.thief(), steal.landed(), Map.of("id", id, "cat", "steal")));
        }
        return JSON.writeValueAsString(Map.of("traceEvents", events));
    }

    /**
     * Converts a time to microseconds, rounded to an eighth. Eighths are whole nanoseconds and add up exactly as
     * doubles. Perfetto rounds a span's start and length separately, which could otherwise make adjacent spans overlap.
     */
    private static double micros(double time) {
        return Math.rint(8000 * time) / 8;
    }

    private static Map<String, Object> event(
            String name, String phase, int worker, double time, Map<String, Object> more) {
        Map<String, Object> event = new TreeMap<>(
                Map.of("name", name, "ph", phase, "pid", 1, "tid", FIRST_THREAD + worker, "ts", micros(time)));
        event.putAll(more);
        return event;
    }

    private static String paje(Timeline.Log log) {
        StringBuilder text = new StringBuilder();
        List<String> kinds = List.of(
                "DefineContainerType Alias Type Name",
                "DefineStateType Alias Type Name",
                "DefineLinkType Alias Type StartContainerType EndContainerType Name",
                "CreateContainer Time Alias Type Container Name",
                "DestroyContainer Time Type Name",
                "SetState Time Type Container Value",
                "StartLink Time Type Container Value StartContainer Key",
                "EndLink Time Type Container Value EndContainer Key");
        for (int kind = 0; kind < kinds.size(); kind++) {
            List<String> words = List.of(kinds.get(kind).split(" ", -1));
            text.append("%EventDef Paje")
                    .append(words.get(0))
                    .append(' ')
                    .append(kind)
                    .append('\n');
            words.stream()
                    .skip(1)
                    .forEach(field ->
                            text.append("% ").append(field).append(field.equals("Time") ? " date\n" : " string\n"));
            text.append("%EndEventDef\n");
        }
        text.append("0 W 0 Worker\n1 S W State\n2 L 0 W W Steal\n");
        // Paje needs events in order of time. The sort is stable, so a worker's simultaneous events keep their order.
        record Line(double time, int kind, String rest) {}
        List<Line> lines = new ArrayList<>();
        double start = Pictures.start(log);
        for (int worker = 0; worker < log.workers(); worker++) {
            lines.add(new Line(start, 3, "w" + worker + " W 0 worker" + worker));
            lines.add(new Line(start, 5, "S w" + worker + " idle"));
        }
        for (Timeline.Span span : log.spans()) {
            lines.add(new Line(span.start(), 5, "S w" + span.worker() + " working"));
            lines.add(new Line(span.end(), 5, "S w" + span.worker() + " idle"));
        }
        for (int key = 0; key < log.steals().size(); key++) {
            Timeline.Steal steal = log.steals().get(key);
            lines.add(new Line(steal.sent(), 6, "L 0 steal w" + steal.victim() + " k" + key));
            lines.add(new Line(steal.landed(), 7, "L 0 steal w" + steal.thief() + " k" + key));
        }
        double end = lines.stream().mapToDouble(Line::time).max().orElse(start);
        IntStream.range(0, log.workers()).forEach(worker -> lines.add(new Line(end, 4, "W w" + worker)));
        lines.sort(Comparator.comparingDouble(Line::time));
        lines.forEach(line -> text.append(line.kind())
                .append(' ')
                .append(Words.of(line.time()))
                .append(' ')
                .append(line.rest())
                .append('\n'));
        return text.toString();
    }
}
