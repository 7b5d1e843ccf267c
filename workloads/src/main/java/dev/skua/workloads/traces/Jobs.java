package dev.skua.workloads.traces;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.fields.Column;
import dev.skua.workloads.fields.Fields;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.sources.Description;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers the times and sizes of the rows that are jobs, and makes a trace of them. */
final class Jobs {
    private static final int MOST = 100_000_000;

    private final Layout layout;
    private final TraceOptions options;
    private final Fields timeFields;
    private final Column times;
    private final @Nullable Sizes sizes;
    private final Services services;
    private int count;

    Jobs(Layout layout, TraceOptions options) {
        this.layout = layout;
        this.options = options;
        timeFields = new Fields(
                "time",
                layout.stamps() != TraceOptions.Stamps.GAP,
                options,
                layout.source().table.separator());
        times = new Column(timeFields);
        sizes = layout.size() == null && layout.interval() == null ? null : new Sizes(layout, options);
        services = new Services(layout.source());
    }

    void add(long line, List<String> row) {
        if (++count > MOST) {
            throw new IllegalArgumentException("more than the limit of " + MOST + " jobs");
        }
        times.add(line, layout.time().in(row));
        if (sizes != null) {
            sizes.add(line, row);
        }
        services.add(row);
    }

    boolean isEmpty() {
        return count == 0;
    }

    /**
     * The unit of a column's values: the user's, the one that its fields show, or the one that its name or its source
     * gives.
     */
    static Optional<Unit> unit(Fields fields, @Nullable Unit given, Layout.Field field) {
        if (!fields.holdsNumbers() && given != null && given != Unit.S) {
            throw new IllegalArgumentException(
                    "the fields of " + field.label() + " show their own unit; leave out the option that gives one");
        }
        return fields.holdsNumbers() ? Optional.ofNullable(given != null ? given : field.unit()) : Optional.of(Unit.S);
    }

    /** Builds the trace, and appends what it notices to {@code notes}. */
    Trace trace(Map<Skip, Long> skipped, List<TraceNote> notes) {
        double[] at = times.finish();
        double[] work = sizes == null ? null : sizes.finish(notes);
        Optional<Unit> epoch = Unit.ofEpochTime(times.origin().doubleValue());
        Unit timeUnit = unit(timeFields, options.timeUnit(), layout.time())
                .or(() -> epoch)
                .orElse(null);
        Unit sizeUnit = sizes == null ? null : sizes.unit();
        if (layout.stamps() == TraceOptions.Stamps.GAP) {
            Arrays.setAll(at, job -> at[job] + (job == 0 ? 0 : at[job - 1]));
            notes.add(TraceNote.Plain.READ_AS_GAPS);
        } else if (timeFields.holdsTimesOfDay()) {
            Order.addDays(at, options.dates()).ifPresent(notes::add);
        } else if (options.stamps() == null && timeFields.holdsNumbers() && epoch.isEmpty()) {
            Order.check(at, layout.time().isNamed()).ifPresent(notes::add);
        }
        Order.ties(at).ifPresent(notes::add);
        if (layout.stamps() == TraceOptions.Stamps.END) {
            takeOff(at, timeUnit, work, sizeUnit).ifPresent(notes::add);
        }
        services.note().ifPresent(notes::add);
        if (Arrays.stream(at).allMatch(time -> time == at[0])) {
            throw new IllegalArgumentException("a trace needs at least two different arrival times, and this has "
                    + Math.min(count, 1) + (skipped.isEmpty() ? "" : ". Skipped rows: " + Skip.inWords(skipped)));
        } else if (work != null && Arrays.stream(work).allMatch(size -> size == 0)) {
            throw new IllegalArgumentException("every size is 0");
        }
        return new Trace(
                at,
                work,
                new Trace.Source(
                        layout.source().format,
                        layout.time().label(),
                        timeUnit,
                        new Trace.Stamps(layout.stamps().name().toLowerCase(Locale.ROOT), times.resolution()),
                        sizes == null ? null : sizes.label(),
                        sizeUnit,
                        Map.copyOf(skipped),
                        layout.source().isKnown,
                        List.copyOf(notes)));
    }

    /** Turns ends into arrivals, if the user has asked for that, or if the source's clock is fine enough for it. */
    private Optional<TraceNote> takeOff(
            double[] ends, @Nullable Unit timeUnit, double @Nullable [] work, @Nullable Unit sizeUnit) {
        boolean isAsked = options.stamps() != null;
        if (work != null
                && timeUnit != null
                && sizeUnit != null
                && (isAsked
                        || (layout.source().stamp == Description.Stamp.END
                                && times.resolution() * timeUnit.seconds < 1))) {
            Arrays.setAll(ends, job -> ends[job] - work[job] * sizeUnit.seconds / timeUnit.seconds);
            return Optional.of(TraceNote.Plain.SIZE_TAKEN_OFF);
        } else if (isAsked) {
            throw new IllegalArgumentException(
                    "--trace-stamps end needs sizes, and both units; see --trace-time-unit and --trace-size-unit");
        }
        return work == null ? Optional.empty() : Optional.of(TraceNote.Plain.STAMPS_ARE_ENDS);
    }
}
