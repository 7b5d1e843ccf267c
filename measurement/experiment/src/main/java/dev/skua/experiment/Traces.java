package dev.skua.experiment;

import dev.skua.workloads.Trace;
import dev.skua.workloads.files.BadFileException;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.TraceReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The trace that a scenario names. The last one read is kept, since every cell and engine of a sweep asks for it. */
final class Traces {
    private static List<Object> lastRequest = List.of();
    private static @Nullable Trace last;

    private Traces() {}

    static synchronized @Nullable Trace of(Scenario scenario) {
        String name = scenario.find(Keys.TRACE).orElse(null);
        if (name == null) {
            return null;
        }
        Optional<String> time = scenario.find(Keys.TRACE_TIME);
        Optional<String> size = scenario.find(Keys.TRACE_SIZE);
        try {
            Path file = Path.of(name);
            List<Object> request = List.of(file, Files.getLastModifiedTime(file), Files.size(file), time, size);
            if (!request.equals(lastRequest)) {
                last = TraceReader.read(file, time.orElse(null), size.orElse(null));
                lastRequest = request;
            }
            return last;
        } catch (BadFileException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException(name + ": " + Decoding.cause(e), e);
        }
    }
}
