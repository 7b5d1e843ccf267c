package dev.skua.experiment.scenario;

import dev.skua.experiment.BadInputException;
import dev.skua.workloads.files.BadFileException;
import dev.skua.workloads.files.Decoding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was last made of a file, which is kept because every cell and engine of a sweep asks for it.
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

    /** The options are whatever else the reading depends on. */
    public synchronized T get(String name, Object options, Loader<T> loader) {
        try {
            Path file = Path.of(name);
            List<Object> wanted = List.of(file, Files.getLastModifiedTime(file), Files.size(file), options);
            if (content == null || !wanted.equals(request)) {
                content = loader.load(file);
                request = wanted;
            }
            return content;
        } catch (BadFileException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException(name + ": " + Decoding.cause(e), e);
        }
    }
}
