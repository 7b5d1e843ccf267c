package dev.skua.workloads.tables;

import dev.skua.workloads.files.Decoding;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Docker's {@code json-file} driver wraps each line that a container prints in an object, under the key {@code log}. */
public final class DockerLog {
    private DockerLog() {}

    /** The head of what the container has printed, if the file is such a log. */
    public static Optional<Head> within(Head head) {
        return head.lines.stream()
                        .limit(1)
                        .anyMatch(line -> line.startsWith("{\"log\":") && line.contains("\"stream\":"))
                ? Optional.of(new Head(
                        head.file,
                        head.options,
                        head.lines.stream().map(DockerLog::printed).collect(Collectors.joining("\n"))))
                : Optional.empty();
    }

    /** Gives the printed lines through {@code readLine}, which is all that the parser of a log calls. */
    public static BufferedReader printed(BufferedReader file) {
        return new BufferedReader(file) {
            @Override
            public @Nullable String readLine() throws IOException {
                String line = file.readLine();
                return line == null ? null : printed(line);
            }
        };
    }

    private static String printed(String line) {
        Map<String, String> fields = JsonLines.fields(Decoding.trim(line));
        return fields == null ? line : fields.getOrDefault("log", line);
    }
}
