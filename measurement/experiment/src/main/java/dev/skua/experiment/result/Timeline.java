package dev.skua.experiment.result;

import dev.skua.experiment.scenario.Window;
import java.util.ArrayList;
import java.util.List;

/**
 * Records which worker ran which task when, and the steals. An engine that is given no timeline records nothing. Not
 * thread-safe.
 */
public final class Timeline {
    private static final int MOST_ENTRIES = 500_000;

    /** A task's run. Tasks are numbered by the recorder; -1 is for one that no edge refers to. */
    public record Span(int worker, double start, double end, int task) {}

    public record Steal(int victim, int thief, double sent, double landed) {}

    public record Edge(int parent, int child) {}

    /** What was recorded, and whether that is all there was. */
    public record Log(
            int workers, String unit, boolean complete, List<Span> spans, List<Steal> steals, List<Edge> edges) {}

    private final List<Span> spans = new ArrayList<>();
    private final List<Steal> steals = new ArrayList<>();
    private final List<Edge> edges = new ArrayList<>();
    private final double from;
    private final double to;
    private boolean complete = true;

    /** Records everything. */
    public Timeline() {
        from = 0;
        to = Double.POSITIVE_INFINITY;
    }

    public Timeline(Window window) {
        from = window.start();
        to = window.end();
    }

    public void span(int worker, double start, double end, int task) {
        if (end >= from && start <= to) {
            add(spans, new Span(worker, Math.max(start, from), Math.min(end, to), task));
        }
    }

    public void steal(int victim, int thief, double sent, double landed) {
        if (sent >= from && landed <= to) {
            add(steals, new Steal(victim, thief, sent, landed));
        }
    }

    public void edge(int parent, int child) {
        add(edges, new Edge(parent, child));
    }

    private <T> void add(List<T> entries, T entry) {
        complete &= entries.size() < MOST_ENTRIES;
        if (entries.size() < MOST_ENTRIES) {
            entries.add(entry);
        }
    }

    public Log log(int workers, String unit) {
        return new Log(workers, unit, complete, spans, steals, edges);
    }
}
