package dev.skua.cli.output;

import dev.skua.experiment.BadInputException;
import dev.skua.workloads.files.Decoding;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import tools.jackson.databind.node.ObjectNode;

/** A folder that holds the results of one sweep as JSON and CSV. It is never one that held results before. */
public final class ResultFolder {
    public static final String DEFAULT_PARENT = "skua-runs";

    private static final String JSON = "results.json";
    private static final String CSV = "results.csv";

    /** Saving rewrites both files, so a sweep of many quick cells does it no more often than this. */
    private static final long SAVE_PERIOD_NANOS = 1_000_000_000;

    private final Path path;
    private long savedNanos = System.nanoTime();

    private ResultFolder(Path path) {
        this.path = path;
    }

    public static ResultFolder at(String folder) {
        try {
            Path path = Files.createDirectories(Path.of(folder));
            if (Files.exists(path.resolve(JSON)) || Files.exists(path.resolve(CSV))) {
                throw new BadInputException(folder + " already holds results; name another folder");
            }
            return new ResultFolder(path);
        } catch (FileAlreadyExistsException e) {
            throw new BadInputException(e.getFile() + " is a file, not a folder", e);
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException("cannot create " + folder + ": " + Decoding.cause(e), e);
        }
    }

    /** A new folder named after the command and the time. */
    public static ResultFolder fresh(String command) throws IOException {
        String stamp = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT)
                .format(LocalDateTime.now(ZoneId.systemDefault()));
        Path parent = Files.createDirectories(Path.of(DEFAULT_PARENT));
        for (int attempt = 1; ; attempt++) {
            try {
                return new ResultFolder(Files.createDirectory(
                        parent.resolve(command + "-" + stamp + (attempt == 1 ? "" : "-" + attempt))));
            } catch (FileAlreadyExistsException e) {
                // Another run began in the same second.
            }
        }
    }

    public Path path() {
        return path;
    }

    /** Saves the cells done so far. */
    public void save(List<List<ObjectNode>> cells, boolean last) throws IOException {
        if (last || System.nanoTime() - savedNanos > SAVE_PERIOD_NANOS) {
            replace(JSON, Format.JSON, cells);
            replace(CSV, Format.CSV, cells);
            savedNanos = System.nanoTime();
        }
    }

    private void replace(String name, Format format, List<List<ObjectNode>> cells) throws IOException {
        StringWriter text = new StringWriter();
        format.write(cells, Set.of(), new PrintWriter(text));
        Path draft = Files.writeString(path.resolve(name + ".part"), text.toString());
        Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
}
