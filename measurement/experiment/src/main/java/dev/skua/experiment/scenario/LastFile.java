package dev.skua.experiment.scenario;

import dev.skua.experiment.BadInputException;
import dev.skua.workloads.files.BadFileException;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.Pipes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cache of the file that was parsed last, because every cell and engine of a sweep asks for it.
 *
 * @param <T> what the file is read as
 */
public final class LastFile<T> {
    /** Reads a file. */
    public interface Loader<T> {
        T load(Path file) throws BadFileException;
    }

    private List<Object> request = List.of();
    private @Nullable T content;

    /**
     * Returns the file's content, and loads it only if the file or the options have changed. {@code options} holds
     * everything besides the file that the loader depends on.
     */
    public synchronized T get(String name, Object options, Loader<T> loader) {
        try {
            Path file = Pipes.fileOf(name);
            List<Object> wanted = List.of(file, Files.getLastModifiedTime(file), Files.size(file), options);
            if (content == null || !wanted.equals(request)) {
                content = load(name, file, loader);
                request = wanted;
            }
            return content;
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException(name + ": " + Decoding.cause(e), e);
        }
    }

    /**
     * Loads the file. An error message names the input as the user gave it, and not the copy that was made of a pipe.
     */
    private T load(String name, Path file, Loader<T> loader) {
        try {
            return loader.load(file);
        } catch (BadFileException e) {
            String shown = name.equals(Pipes.STANDARD_INPUT) ? "standard input" : name;
            throw new BadInputException(
                    shown
                            + String.valueOf(e.getMessage())
                                    .substring(file.toString().length()),
                    e);
        }
    }
}
