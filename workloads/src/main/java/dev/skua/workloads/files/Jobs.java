package dev.skua.workloads.files;

import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the jobs that a reader finds, in 16 bytes each, and makes a trace of them. */
final class Jobs {
    private static final int MOST = 100_000_000;

    /** Seconds since 1970 lie between these from 2001 to 2096. */
    private static final double EPOCH_FROM = 1e9;

    private static final double EPOCH_TO = 4e9;

    /** A column as a reader has chosen it. One that is not named has only its place to show what it holds. */
    record Column(String label, @Nullable Unit unit, boolean isNamed) {}

    private final String format;
    private final Column timeColumn;
    private final @Nullable Column sizeColumn;
    private final TraceOptions options;
    private final TraceOptions.@Nullable Stamps stamps;
    private final Cells timeCells;
    private final Cells sizeCells;
    private final DoubleStream.Builder times = DoubleStream.builder();
    private final DoubleStream.Builder sizes = DoubleStream.builder();
    private final List<TraceNote> notes = new ArrayList<>();
    private @Nullable BigDecimal origin;
    private int count;
    private long skipped;
    private boolean isKnownFormat;

    Jobs(
            String format,
            Column time,
            @Nullable Column size,
            Reading reading,
            TraceOptions.@Nullable Separator separator) {
        this.format = format;
        timeColumn = time;
        sizeColumn = size;
        options = reading.options();
        stamps = options.stamps() == null && Names.isGap(time.label) ? TraceOptions.Stamps.GAP : options.stamps();
        timeCells = new Cells(
                "time", stamps != TraceOptions.Stamps.GAP, reading.ofTimes(), separator, options.timeUnit() == null);
        sizeCells = new Cells("size", false, reading.ofSizes(), separator, false);
    }

    /** The size is ignored if there is no column of them. */
    void add(long line, String time, String size) {
        if (++count > MOST) {
            throw new IllegalArgumentException("more than the limit of " + MOST + " jobs");
        }
        // Differences are taken exactly, since a double cannot hold an epoch time to a fraction of a microsecond.
        BigDecimal at = timeCells.read(line, time);
        origin = origin != null ? origin : stamps == TraceOptions.Stamps.GAP ? BigDecimal.ZERO : at;
        times.add(at.subtract(origin).doubleValue());
        if (sizeColumn != null) {
            sizes.add(sizeCells.read(line, size).doubleValue());
        }
    }

    void skip() {
        skipped++;
    }

    int count() {
        return count;
    }

    void markAsKnownFormat() {
        isKnownFormat = true;
    }

    void note(TraceNote note) {
        notes.add(note);
    }

    /** For a log that is written as each job ends. */
    void noteEndStamps() {
        if (stamps == null && sizeColumn != null) {
            note(TraceNote.Plain.STAMPS_ARE_ENDS);
        }
    }

    /** The unit in which the number is a time of this century, if there is one. */
    static Optional<Unit> epochUnit(double stamp) {
        return Stream.of(Unit.S, Unit.MS, Unit.US, Unit.NS)
                .filter(unit -> stamp * unit.seconds >= EPOCH_FROM && stamp * unit.seconds < EPOCH_TO)
                .findFirst();
    }

    Trace trace() {
        timeCells.finish();
        sizeCells.finish();
        double[] at = times.build().toArray();
        double[] work = sizeColumn == null ? null : sizes.build().toArray();
        Optional<Unit> epoch = Optional.ofNullable(origin).flatMap(first -> epochUnit(first.doubleValue()));
        Unit timeUnit =
                unit(timeCells, options.timeUnit(), timeColumn).or(() -> epoch).orElse(null);
        Unit sizeUnit = sizeColumn == null
                ? null
                : unit(sizeCells, options.sizeUnit(), sizeColumn).orElse(null);
        if (stamps == TraceOptions.Stamps.GAP) {
            Arrays.setAll(at, job -> at[job] + (job == 0 ? 0 : at[job - 1]));
            note(TraceNote.Plain.READ_AS_GAPS);
        } else if (timeCells.holdsTimesOfDay()) {
            Order.addDays(at, options.dates()).ifPresent(this::note);
        } else if (stamps == null && timeCells.holdsNumbers() && epoch.isEmpty()) {
            Order.check(at, timeColumn.isNamed).ifPresent(this::note);
        }
        Order.ties(at).ifPresent(this::note);
        if (stamps == TraceOptions.Stamps.END) {
            takeOff(at, timeUnit, work, sizeUnit);
        }
        if (Arrays.stream(at).allMatch(time -> time == at[0])) {
            throw new IllegalArgumentException("a trace needs at least two different arrival times, and this has "
                    + Math.min(count, 1) + (skipped > 0 ? "; " + skipped + " rows were skipped" : ""));
        } else if (work != null && Arrays.stream(work).allMatch(size -> size == 0)) {
            throw new IllegalArgumentException("every size is 0");
        }
        return new Trace(
                at,
                work,
                new Trace.Source(
                        format,
                        timeColumn.label,
                        timeUnit,
                        sizeColumn == null ? null : sizeColumn.label,
                        sizeUnit,
                        skipped,
                        isKnownFormat,
                        List.copyOf(notes)));
    }

    private static Optional<Unit> unit(Cells cells, @Nullable Unit given, Column column) {
        if (!cells.holdsNumbers() && given != null && given != Unit.S) {
            throw new IllegalArgumentException(
                    "the cells of " + column.label + " show their own unit, so they take no other");
        }
        return cells.holdsNumbers() ? Optional.ofNullable(given != null ? given : column.unit) : Optional.of(Unit.S);
    }

    private void takeOff(double[] ends, @Nullable Unit timeUnit, double @Nullable [] work, @Nullable Unit sizeUnit) {
        if (work == null || timeUnit == null || sizeUnit == null) {
            throw new IllegalArgumentException(
                    "--trace-stamps end needs sizes, and both units; see --trace-time-unit and --trace-size-unit");
        }
        Arrays.setAll(ends, job -> ends[job] - work[job] * sizeUnit.seconds / timeUnit.seconds);
        note(TraceNote.Plain.SIZE_TAKEN_OFF);
    }
}
