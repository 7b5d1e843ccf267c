package dev.skua.workloads.traces;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.workloads.Trace;
import dev.skua.workloads.files.BadFileException;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.files.TraceOptions.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A damaged log gives sound jobs, or one line that says what is wrong. The system property {@code fuzz.seed} varies the damage. */
class FuzzTest {
    private static final List<String> PIECES = List.of(
            "",
            " ",
            "\n",
            "\t",
            ",",
            ", ",
            ";",
            "|",
            "\"",
            "\\",
            "'",
            "[",
            "]",
            "{",
            "}",
            ":",
            " : ",
            "/",
            "-",
            "-1",
            "+",
            ".",
            "=",
            "#",
            "%",
            "$",
            "0",
            "1e999",
            "99999999999999999999",
            "null",
            "[]",
            "{}",
            "é",
            "\u0663",
            "\u2028",
            "#Fields: time\n",
            "--- ---\n");

    @TempDir
    Path folder;

    static List<Log> logs() {
        return Log.ALL;
    }

    /** One damage in ten repeats a part many times, which finds patterns that backtrack or recurse. */
    private static String damaged(String text, Random random) {
        int from = random.nextInt(text.length() + 1);
        int to = Math.min(text.length(), from + random.nextInt(12));
        String piece = random.nextBoolean()
                ? PIECES.get(random.nextInt(PIECES.size()))
                : text.substring(from, to).repeat(2);
        return text.substring(0, from)
                + (random.nextInt(10) == 0 ? piece.repeat(3000) : piece)
                + (random.nextInt(20) == 0 ? "" : text.substring(random.nextBoolean() ? from : to));
    }

    private void fuzz(Log log, int rounds) throws IOException {
        Random random = new Random(Long.getLong("fuzz.seed", 1) + log.text().hashCode());
        Format[] formats = Format.values();
        for (int round = 0; round < rounds; round++) {
            String text = damaged(damaged(log.text(), random), random);
            String pattern =
                    log.pattern() != null && random.nextBoolean() ? damaged(log.pattern(), random) : log.pattern();
            Format format = random.nextInt(4) == 0
                    ? formats[random.nextInt(formats.length)]
                    : random.nextBoolean() ? log.format() : null;
            String size =
                    random.nextInt(8) == 0 ? List.of("none", "2", "3-1", "40").get(random.nextInt(4)) : null;
            check(text, Log.options(format, pattern, size, random.nextInt(8) == 0 ? "3=200" : null));
        }
    }

    private void check(String text, TraceOptions options) throws IOException {
        Path file = Files.writeString(folder.resolve("log"), text);
        try {
            Trace trace = TraceReader.read(file, options);
            assertThat(IntStream.range(0, trace.jobs()))
                    .allMatch(job -> Double.isFinite(trace.time(job)) && (!trace.hasSizes() || trace.size(job) >= 0));
        } catch (BadFileException refusal) {
            assertThat(refusal.getMessage())
                    .startsWith(file + ":")
                    .doesNotContain("\n", "Exception", "For input string");
        } catch (RuntimeException | StackOverflowError e) {
            throw new AssertionError(options + " on:\n" + text.substring(0, Math.min(2000, text.length())), e);
        }
    }

    @ParameterizedTest
    @MethodSource("logs")
    void aLittle(Log log) throws IOException {
        fuzz(log, 20);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("logs")
    void atLength(Log log) throws IOException {
        fuzz(log, Integer.getInteger("fuzz.rounds", 150));
    }
}
