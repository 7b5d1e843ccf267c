package dev.skua.workloads.traces;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.sources.Description;
import dev.skua.workloads.tables.Table;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Sorts the rows of a file into jobs and rows that are skipped. */
final class Rows implements Table.Sink {
    private final Layout layout;
    private final TraceOptions options;
    private final Jobs jobs;
    private final Map<Skip, Long> skipped = new EnumMap<>(Skip.class);

    /**
     * Rows that count as jobs only if the file has no others, such as TCP connections. They are collected until the
     * first ordinary job appears.
     */
    private final Map<Skip, Jobs> reserves = new EnumMap<>(Skip.class);

    private long firstOfOtherLayout;

    Rows(Layout layout, TraceOptions options) {
        this.layout = layout;
        this.options = options;
        jobs = new Jobs(layout, options);
    }

    @Override
    public void row(long line, List<String> fields) {
        Skip reserve = null;
        for (Description.Rule rule : layout.rules()) {
            if (!rule.applies().test(fields)) {
                continue;
            } else if (rule.unless() != Description.Unless.CHOSEN_OR_ALONE || !jobs.isEmpty()) {
                skip(line, rule.why());
                return;
            }
            reserve = reserve == null ? rule.why() : reserve;
        }
        if (!isComplete(fields)) {
            skip(line, Skip.NO_TIME_OR_SIZE);
        } else if (reserve == null) {
            jobs.add(line, fields);
        } else {
            reserves.computeIfAbsent(reserve, why -> new Jobs(layout, options)).add(line, fields);
            skip(line, reserve);
        }
    }

    /**
     * In a log, a line with no time or size is of another event. In a table it is a mistake, but for a job with no end
     * yet.
     */
    private boolean isComplete(List<String> fields) {
        Layout.Field size = layout.size();
        Layout.Interval interval = layout.interval();
        if (interval != null
                && (isBlank(interval.start().in(fields))
                        || isBlank(interval.end().in(fields)))) {
            return false;
        }
        return layout.source().table.separator() != null
                || !(isBlank(layout.time().in(fields)) || (size != null && isBlank(size.in(fields))));
    }

    private static boolean isBlank(String field) {
        return field.isBlank() || field.equals("-");
    }

    @Override
    public void skip(long line, Skip why) {
        skipped.merge(why, 1L, Long::sum);
        if (why == Skip.OTHER_LAYOUT && firstOfOtherLayout == 0) {
            firstOfOtherLayout = line;
        }
    }

    Trace trace() {
        List<TraceNote> notes = new ArrayList<>(layout.notes());
        if (firstOfOtherLayout > 0) {
            notes.add(new TraceNote.OtherLayout(firstOfOtherLayout));
        }
        Jobs taken = jobs;
        if (jobs.isEmpty() && !reserves.isEmpty()) {
            Map.Entry<Skip, Jobs> reserve = reserves.entrySet().iterator().next();
            taken = reserve.getValue();
            skipped.remove(reserve.getKey());
            notes.add(new TraceNote.OnlyJobs(reserve.getKey()));
        }
        return taken.trace(skipped, notes);
    }
}
