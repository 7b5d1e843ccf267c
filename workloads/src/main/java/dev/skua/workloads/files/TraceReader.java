package dev.skua.workloads.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.skua.workloads.Trace;
import dev.skua.workloads.recordings.RecordingReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;

/** Reads a trace in any of the formats that it can tell by their content. It streams the text. */
public final class TraceReader {
    /** The title, the header and some rows must lie within this many characters. */
    private static final int HEAD_CHARS = 1 << 18;

    private TraceReader() {}

    /** The file may be read several times, so it must not be a pipe. */
    public static Trace read(Path file, TraceOptions options) throws BadFileException {
        try {
            if (isRecording(file)) {
                return recording(file, options);
            }
            Reading reading =
                    new Reading(Decoding.head(file, HEAD_CHARS), options, new Lessons(options), new Lessons(options));
            while (true) {
                try (BufferedReader text = new BufferedReader(Decoding.open(file))) {
                    return jobs(file, text, reading).trace();
                } catch (Lessons.ReadAgain wiser) {
                    // Each lesson is learned only once.
                }
            }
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
        if (!options.equals(
                        new TraceOptions(null, size, where, null, null, null, null, null, null, null, options.hasLaw()))
                || (where != null && !where.startsWith("pool="))) {
            throw new IllegalArgumentException(
                    "it is a recording, which takes only --trace-where pool=NAME and --trace-size none");
        }
        try (InputStream bytes = Decoding.unpacked(file)) {
            return RecordingReader.read(
                    bytes, where == null ? null : where.substring(where.indexOf('=') + 1), !options.wantsNoSizes());
        }
    }

    private static Jobs jobs(Path file, BufferedReader text, Reading reading) throws IOException {
        if (reading.lines().isEmpty()) {
            throw new IllegalArgumentException("it has no rows");
        } else if (JsonLinesReader.recognises(reading)) {
            return JsonLinesReader.read(text, reading);
        } else if (SwfReader.recognises(file, reading)) {
            return SwfReader.read(text, reading);
        } else if (reading.options().separator() == null && AccessLogReader.recognises(reading)) {
            return AccessLogReader.read(text, reading);
        }
        Optional<String> kind = FileKinds.ofText(reading.head());
        if (kind.isPresent()) {
            throw new IllegalArgumentException("it is " + kind.get());
        }
        return TableReader.read(text, reading);
    }
}
