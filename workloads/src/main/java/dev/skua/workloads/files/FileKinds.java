package dev.skua.workloads.files;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names files that are not what was expected. */
public final class FileKinds {
    /** Enough to reach the mark of a tar archive. */
    static final int MARK_BYTES = 262;

    private record Kind(String start, String name) {}

    /** By their first bytes, read as ISO 8859-1. */
    private static final List<Kind> BINARY = List.of(
            new Kind("BZh\\d1AY", "compressed with bzip2; unpack it, or pipe it in"),
            new Kind("\u00fd7zXZ", "compressed with xz; unpack it, or pipe it in"),
            new Kind("\\(\u00b5/\u00fd", "compressed with zstd; unpack it, or pipe it in"),
            new Kind("7z\u00bc\u00af", "a 7-Zip archive; unpack it"),
            new Kind(".{257}ustar", "a tar archive; unpack it"),
            new Kind("\u00d0\u00cf\u0011\u00e0", "an Excel workbook or another Office file; save it as CSV"),
            new Kind("PAR1", "a Parquet file; export it as CSV"),
            new Kind("SQLite format", "an SQLite database; export a table as CSV"),
            new Kind("FLR\u0000", "a Flight Recorder file, which 'skua plan' reads"),
            new Kind(".{3,8}Result.{5,14}Attack", "vegeta's binary results; convert them with vegeta encode"),
            new Kind("%PDF-", "a PDF document"),
            new Kind("\u0089PNG|\u00ff\u00d8\u00ff|GIF8[79]a", "a picture"));

    private static final Pattern SCENARIO =
            Pattern.compile("\\[\\[?[\\w\"' -]+]]?\\s*(#.*)?|(?!sep=)[\\w\"'-]+\\s*=.*");

    private static final Pattern JSON = Pattern.compile("\\{\\s*\"|\\[\\s*[{\\[]");
    private static final Pattern DOT = Pattern.compile("(?m)^\\h*+(strict )?(di)?graph\\b[^\\n,;]{0,80}\\s*+\\{");

    private FileKinds() {}

    static Optional<String> ofBytes(byte[] start) {
        String text = new String(start, StandardCharsets.ISO_8859_1);
        return BINARY.stream()
                .filter(kind -> Pattern.compile(kind.start, Pattern.DOTALL)
                        .matcher(text)
                        .lookingAt())
                .map(Kind::name)
                .findFirst();
    }

    /** Says what a text that is not a trace seems to be, for an error message. */
    public static Optional<String> ofText(String head) {
        String text = head.strip();
        if (JSON.matcher(text).lookingAt() && !isScenario(text)) {
            return Optional.of(
                    text.matches("(?s).*\"(workflow|tasks_logs|children)\".*")
                            ? "a task graph, which 'skua makespan' reads"
                            : "one JSON document; a trace needs an object on each line, as from jq -c '.[]'");
        }
        return ofOtherText(text);
    }

    /** Like {@link #ofText}, for a text that is not JSON either. */
    public static Optional<String> ofOtherText(String head) {
        String text = head.strip();
        if (text.startsWith("<")) {
            return Optional.of(
                    text.contains("<testResults")
                            ? "JMeter's XML; have it save CSV"
                            : text.matches("(?is)<(!doctype )?html.*")
                                    ? "a web page, perhaps in place of the download"
                                    : "XML, which Skua does not read");
        } else if (DOT.matcher(text).find()) {
            return Optional.of("a graph in the DOT language of Graphviz, which Skua does not read");
        }
        return text.startsWith("version https://git-lfs")
                ? Optional.of("a Git LFS pointer; fetch the file itself")
                : Optional.empty();
    }

    /** Whether the first line that says anything is one of TOML. */
    public static boolean isScenario(String head) {
        return head.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .limit(1)
                .allMatch(line -> SCENARIO.matcher(line).matches());
    }
}
