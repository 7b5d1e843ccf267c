package dev.skua.workloads.traces;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.skua.workloads.Trace;
import dev.skua.workloads.files.BadFileException;
import dev.skua.workloads.files.BadRowException;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.recordings.RecordingReader;
import dev.skua.workloads.sources.Sources;
import dev.skua.workloads.tables.Head;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Reads a trace in any of the formats that it can tell by their content. It streams the text. */
public final class TraceReader {
    private TraceReader() {}

    /** The head of the file is read twice, so it must not be a pipe. */
    public static Trace read(Path file, TraceOptions options) throws BadFileException {
        try {
            if (isRecording(file)) {
                return recording(file, options);
            }
            Head head = new Head(file, options);
            Layout layout = Selection.of(Sources.describe(head), options);
            Rows rows = new Rows(layout, options);
            try (BufferedReader text = head.open()) {
                layout.source().table.parser().parse(text, rows);
            }
            return rows.trace();
        } catch (BadRowException e) {
            throw new BadFileException(file + ":" + e.getMessage(), e);
        } catch (IOException | CsvParseException | UncheckedIOException | IllegalArgumentException e) {
            throw new BadFileException(file + ": " + Decoding.cause(e), e);
        }
    }

    /** Whether it is a file of Flight Recorder, and so no text. */
    public static boolean isRecording(Path file) throws IOException {
        try (InputStream bytes = Decoding.unpacked(file)) {
            return RecordingReader.isRecording(bytes);
        }
    }

    private static Trace recording(Path file, TraceOptions options) throws IOException {
        String where = options.where();
        String size = options.wantsNoSizes() ? options.size() : null;
        if (!options.equals(new TraceOptions(
                        null,
                        null,
                        null,
                        size,
                        where,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        options.hasLaw(),
                        options.hasMeanSize()))
                || (where != null && !where.startsWith("pool="))) {
            throw new IllegalArgumentException(
                    "it is a recording, which takes only --trace-where pool=NAME and --trace-size none");
        }
        try (InputStream bytes = Decoding.unpacked(file)) {
            return RecordingReader.read(
                    bytes, where == null ? null : where.substring(where.indexOf('=') + 1), !options.wantsNoSizes());
        }
    }
}
