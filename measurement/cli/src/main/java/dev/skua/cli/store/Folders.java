package dev.skua.cli.store;

import dev.skua.experiment.BadInputException;
import dev.skua.workloads.files.Decoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;

/** The file operations on result folders, with error messages that are meant for the user. */
public final class Folders {
    private Folders() {}

    public static Path named(String folder) {
        if (folder.isBlank()) {
            throw new BadInputException("the name of a folder is empty; write . for the current one");
        }
        try {
            return Path.of(folder);
        } catch (InvalidPathException e) {
            throw new BadInputException("'" + folder + "' is no path: " + e.getReason(), e);
        }
    }

    public static Path create(String folder) {
        try {
            return Files.createDirectories(named(folder));
        } catch (FileAlreadyExistsException e) {
            throw new BadInputException(e.getFile() + " is a file, not a folder", e);
        } catch (IOException e) {
            throw new BadInputException("cannot create " + folder + ": " + Decoding.cause(e), e);
        }
    }

    /** A new folder named after the command and the time. */
    public static Path fresh(String command) throws IOException {
        String stamp = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT)
                .format(LocalDateTime.now(ZoneId.systemDefault()));
        Path parent = create(Store.DEFAULT_PARENT);
        for (int attempt = 1; ; attempt++) {
            try {
                return Files.createDirectory(
                        parent.resolve(command + "-" + stamp + (attempt == 1 ? "" : "-" + attempt)));
            } catch (FileAlreadyExistsException e) {
                // Another run began in the same second.
            }
        }
    }

    /**
     * Replaces the file atomically. Even if the process or the machine crashes, the file has either its old content or
     * all of the new.
     */
    static void replace(Path file, String text) throws IOException {
        Path draft = file.resolveSibling("." + file.getFileName() + "." + UUID.randomUUID() + ".part");
        try {
            try (FileChannel channel =
                    FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                for (ByteBuffer bytes = StandardCharsets.UTF_8.encode(text); bytes.hasRemaining(); ) {
                    channel.write(bytes);
                }
                channel.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            Files.deleteIfExists(draft);
            throw new IOException(
                    "cannot write " + file + ": " + Decoding.cause(e)
                            + "; what was saved before is safe, and the same command with this --out goes on from there",
                    e);
        }
    }

    static List<Path> list(Path folder, String pattern) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.getFileName().toString().matches(pattern))
                    .sorted()
                    .toList();
        }
    }
}
