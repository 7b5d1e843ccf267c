package dev.skua.workloads.tables;

import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.TraceOptions;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The first whole lines of a file, from which its format is detected, and the user's options. */
public final class Head {
    /** A title, a header and some rows must lie within so many characters. */
    private static final int CHARS = 1 << 18;

    /**
     * A log may begin with the server's own messages. It is recognized if a request is among this many first lines, or
     * if more than {@link #LEAST_SHARE} of the head's lines are requests.
     */
    private static final int FIRST_LINES = 40;

    private static final double LEAST_SHARE = 0.1;

    public final Path file;
    public final TraceOptions options;
    public final String text;

    /** Trimmed, without the empty ones. */
    public final List<String> lines;

    private @Nullable Table json;
    private @Nullable Table separated;

    public Head(Path file, TraceOptions options) throws IOException {
        this(file, options, Decoding.head(file, CHARS));
    }

    Head(Path file, TraceOptions options, String text) {
        this.file = file;
        this.options = options;
        this.text = text;
        lines = text.lines().map(Decoding::trim).filter(line -> !line.isEmpty()).toList();
    }

    public List<String> firstLines() {
        return lines.subList(0, Math.min(FIRST_LINES, lines.size()));
    }

    /** Whether the user has named the format, so that a source need not tell its files from others. */
    public boolean isFormatGiven() {
        return options.format() != null;
    }

    /** Whether the user has said how a table is written, and so that the file is one. */
    public boolean hasTableOptions() {
        return options.separator() != null || options.header() != null;
    }

    /** Whether the file is a log of such lines. */
    public boolean isLogOf(Predicate<String> isRequest) {
        return !hasTableOptions()
                && (firstLines().stream().anyMatch(isRequest)
                        || lines.stream().filter(isRequest).count()
                                > (isFormatGiven() ? 0 : LEAST_SHARE * lines.size()));
    }

    /** The JSON objects that end its lines, after any prefix. It has no columns if there are none. */
    public Table json() {
        json = json != null ? json : JsonLines.afterPrefixes(this);
        return json;
    }

    /** The file as separated values. It is refused if it has none. */
    public Table separated() {
        separated = separated != null ? separated : SeparatedValues.of(this);
        return separated;
    }

    /** The whole file. */
    public BufferedReader open() throws IOException {
        return new BufferedReader(Decoding.open(file));
    }
}
