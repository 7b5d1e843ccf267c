package dev.skua.workloads.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.skua.workloads.Trace;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Reads arrivals from CSV, TSV or the Standard Workload Format. It streams the text, and keeps 16 bytes per job. */
public final class TraceReader {
    private static final int MOST_JOBS = 100_000_000;

    /** The title and the header must lie within this many characters. */
    private static final int HEAD_CHARS = 1 << 16;

    private static final int SWF_FIELDS = 18;
    private static final int SWF_SUBMIT = 1;
    private static final int SWF_RUN = 3;

    private final Path file;
    private final DoubleStream.Builder times = DoubleStream.builder();
    private final DoubleStream.Builder sizes = DoubleStream.builder();
    private @Nullable BigDecimal origin;
    private int jobs;

    private TraceReader(Path file) {
        this.file = file;
    }

    /**
     * Reads a trace.
     *
     * @param timeColumn a name or a number from 1; null to look for a usual name
     * @param sizeColumn the same, or {@code none}
     */
    public static Trace read(Path file, @Nullable String timeColumn, @Nullable String sizeColumn)
            throws BadFileException {
        try (BufferedReader text = new BufferedReader(Decoding.open(file), HEAD_CHARS)) {
            return new TraceReader(file).read(text, timeColumn, sizeColumn);
        } catch (BadFileException e) {
            throw e;
        } catch (IOException | CsvParseException | UncheckedIOException | IllegalArgumentException e) {
            throw new BadFileException(file + ": " + Decoding.cause(e), e);
        }
    }

    private Trace read(BufferedReader text, @Nullable String timeColumn, @Nullable String sizeColumn)
            throws IOException {
        text.mark(HEAD_CHARS + 1);
        StringBuilder start = new StringBuilder();
        for (int next = text.read(); next >= 0 && start.length() < HEAD_CHARS; next = text.read()) {
            start.append((char) next);
        }
        text.reset();
        List<String> head = start.toString().lines().toList();
        boolean hasSizes = !TraceLayout.NONE.equals(sizeColumn);
        if (isSwf(head)) {
            readSwf(text, swfField(timeColumn, SWF_SUBMIT), hasSizes ? swfField(sizeColumn, SWF_RUN) : -1);
        } else {
            TraceLayout layout = TraceLayout.find(head, timeColumn, sizeColumn);
            hasSizes = layout.size() >= 0;
            readTable(text, layout);
        }
        double[] allTimes = times.build().toArray();
        double[] allSizes = hasSizes ? sizes.build().toArray() : null;
        if (Arrays.stream(allTimes).allMatch(time -> time == 0)) {
            throw new BadFileException(
                    file + ": a trace needs at least two different arrival times, and this has " + Math.min(jobs, 1));
        } else if (allSizes != null && Arrays.stream(allSizes).allMatch(size -> size == 0)) {
            throw new BadFileException(file + ": every size is 0");
        }
        return new Trace(allTimes, allSizes);
    }

    private boolean isSwf(List<String> head) {
        return file.toString().toLowerCase(Locale.ROOT).matches(".*\\.swf(\\.gz)?")
                || head.stream()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty() && !line.startsWith(";"))
                        .limit(1)
                        .anyMatch(line -> line.matches("(-?[\\d.]+\\s+){" + (SWF_FIELDS - 1) + "}-?[\\d.]+"));
    }

    private static int swfField(@Nullable String given, int usual) {
        if (given != null && !given.matches("[1-9]|1[0-8]")) {
            throw new IllegalArgumentException(
                    "the fields of the Standard Workload Format are chosen by number, from 1 to " + SWF_FIELDS);
        }
        return given == null ? usual : Integer.parseInt(given) - 1;
    }

    private void readSwf(BufferedReader text, int time, int size) throws IOException {
        CellReader timeCells = new CellReader(' ');
        CellReader sizeCells = new CellReader(' ');
        long number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            List<String> fields = List.of(trim(line).split("\\s+", -1));
            // The format writes -1 for what is unknown, such as the run time of a job that was cancelled in the queue.
            boolean unknown =
                    size >= 0 && size < fields.size() && fields.get(size).matches("-1(\\.0*)?");
            if (!fields.get(0).isEmpty() && !fields.get(0).startsWith(";") && !unknown) {
                add(number, fields, time, timeCells, size, sizeCells);
            }
        }
    }

    private void readTable(BufferedReader text, TraceLayout layout) throws IOException {
        for (int line = 0; line < layout.skippedLines(); line++) {
            text.readLine();
        }
        CellReader timeCells = new CellReader(layout.separator());
        CellReader sizeCells = new CellReader(layout.separator());
        try (CsvReader<CsvRecord> csv = CsvReader.builder()
                .fieldSeparator(layout.separator())
                .allowExtraFields(true)
                .allowMissingFields(true)
                .ofCsvRecord(text)) {
            for (CsvRecord row : csv) {
                List<String> cells =
                        row.getFields().stream().map(TraceReader::trim).toList();
                long line = layout.skippedLines() + row.getStartingLineNumber();
                if (cells.stream().skip(layout.columns()).anyMatch(cell -> !cell.isEmpty())) {
                    throw new BadFileException(file + ":" + line + ": " + cells.size() + " cells under a header of "
                            + layout.columns() + "; a number with a comma needs quotes");
                } else if (!cells.stream().allMatch(String::isEmpty)
                        && !cells.get(0).startsWith("# ")) {
                    // A comment has a space after its mark, which a spreadsheet's #N/A has not.
                    add(line, cells, layout.time(), timeCells, layout.size(), sizeCells);
                }
            }
        }
    }

    private void add(long line, List<String> cells, int time, CellReader timeCells, int size, CellReader sizeCells)
            throws BadFileException {
        if (++jobs > MOST_JOBS) {
            throw new BadFileException(file + ": more than the limit of " + MOST_JOBS + " jobs");
        }
        // Differences are taken exactly, since a double cannot hold an epoch time to a fraction of a microsecond.
        BigDecimal at = cell(line, cells, time, "time", timeCells::time);
        origin = origin == null ? at : origin;
        times.add(at.subtract(origin).doubleValue());
        if (size >= 0) {
            double work = cell(line, cells, size, "size", sizeCells::number).doubleValue();
            if (work < 0) {
                throw new BadFileException(file + ":" + line + ": the size '" + cells.get(size) + "' is negative");
            }
            sizes.add(work);
        }
    }

    private BigDecimal cell(long line, List<String> cells, int column, String what, Function<String, BigDecimal> reader)
            throws BadFileException {
        if (column >= cells.size() || cells.get(column).isEmpty()) {
            throw new BadFileException(file + ":" + line + ": the " + what + " is missing");
        }
        try {
            BigDecimal value = reader.apply(cells.get(column));
            if (Math.abs(value.doubleValue()) > 1e100) {
                throw new IllegalArgumentException("is too large");
            }
            return value;
        } catch (IllegalArgumentException e) {
            throw new BadFileException(
                    file + ":" + line + ": the " + what + " '" + cells.get(column) + "' " + e.getMessage(), e);
        }
    }

    static String trim(String cell) {
        return cell.replace('\u00a0', ' ').replace("\u001a", "").strip();
    }
}
