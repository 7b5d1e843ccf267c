package dev.skua.cli.store;

import dev.skua.cli.output.Json;
import dev.skua.cli.timeline.TimelineFiles;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.Host;
import dev.skua.experiment.result.Result;
import dev.skua.live.host.Machine;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The only writer of a result folder. A cell counts as saved once its JSON file exists, which is written atomically and
 * after the cell's other files. The tables and the report are derived from the cells. The folder is held with a file
 * lock of the operating system, which is released however the process ends.
 */
public final class Store implements AutoCloseable {
    public static final String DEFAULT_PARENT = "skua-runs";
    public static final String EXPERIMENT = "experiment.json";

    static final String CELLS = "cells";

    private static final String LOCK = ".lock";
    private static final String DRAFTS = "\\..*\\.part";

    private final Saved saved;
    private final FileChannel lock;
    private final Host host = Machine.describe();

    private Store(Path folder, Experiment experiment) throws IOException {
        if ((Files.exists(folder.resolve(CELLS))
                        || !Folders.list(folder, "results\\.(json|csv)|report\\.html")
                                .isEmpty())
                && !Files.exists(folder.resolve(EXPERIMENT))) {
            throw new BadInputException(folder + " holds files that a run would replace; name another folder");
        }
        lock = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            saved = claim(folder, experiment);
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    public static Store at(String folder, Experiment experiment) throws IOException {
        return new Store(Folders.create(folder), experiment);
    }

    public static Store fresh(String command, Experiment experiment) throws IOException {
        return new Store(Folders.fresh(command), experiment);
    }

    /** Whether the folder exists and belongs to this experiment. */
    public static boolean holds(String folder, Experiment experiment) throws IOException {
        Path path = Folders.named(folder);
        return Files.exists(path.resolve(EXPERIMENT))
                && Saved.open(path).experiment().fingerprint().equals(experiment.fingerprint());
    }

    private Saved claim(Path folder, Experiment experiment) throws IOException {
        if (!tryLock(lock::tryLock)) {
            throw new BadInputException(
                    "another run is writing to " + folder + "; wait for it, or name another folder");
        }
        if (!Files.exists(folder.resolve(EXPERIMENT))) {
            Folders.replace(folder.resolve(EXPERIMENT), Json.MAPPER.writeValueAsString(experiment) + "\n");
        }
        Saved found = Saved.open(folder);
        if (!found.experiment().fingerprint().equals(experiment.fingerprint())) {
            throw new BadInputException(folder + " holds a different experiment ("
                    + found.experiment().commandLine() + "); name another folder");
        }
        for (Path draft : Folders.list(Files.createDirectories(folder.resolve(CELLS)), DRAFTS)) {
            Files.delete(draft);
        }
        return found;
    }

    interface Locker {
        @Nullable
        FileLock tryLock() throws IOException;
    }

    /**
     * Returns false if another run holds the lock. Many compute clusters have file systems without locks, and there it
     * returns true: a second writer then goes unnoticed, but each cell is still written whole.
     */
    static boolean tryLock(Locker locker) {
        try {
            return locker.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException noLocks) {
            return true;
        }
    }

    public Path path() {
        return saved.folder();
    }

    /** The cells saved so far, by their index in the sweep. */
    public Map<Integer, Cell> cells() throws IOException {
        return saved.cells().stream()
                .collect(Collectors.toMap(Saved.Entry::index, Saved.Entry::cell, (first, second) -> second));
    }

    /**
     * Saves a cell, and returns it without its timelines and histogram logs, which go into files of their own. Any
     * thread may call this.
     */
    public Cell save(int index, Cell cell) throws IOException {
        for (Result result : cell.results()) {
            Optional<Figures.Attached> attached = result.find(Figures.Attached.class);
            Map<String, String> files = new LinkedHashMap<>();
            attached.map(Figures.Attached::timeline).map(TimelineFiles::of).ifPresent(files::putAll);
            attached.map(Figures.Attached::hlog).ifPresent(log -> files.put("hlog", log));
            for (Map.Entry<String, String> file : files.entrySet()) {
                Folders.replace(path().resolve(stem(index, result) + file.getKey()), file.getValue());
            }
        }
        List<Result> rest = cell.results().stream()
                .map(result -> result.without(Figures.Attached.class))
                .toList();
        Folders.replace(
                path().resolve(Words.format("%s/%06d.json", CELLS, index)),
                Json.MAPPER.writeValueAsString(new Saved.CellFile(
                                Json.FORMAT,
                                index,
                                host,
                                rest.stream().map(Json::of).toList()))
                        + "\n");
        return new Cell(rest);
    }

    /** The prefix of a result's attached files, such as {@code cells/000003.live.} for the live result of cell 3. */
    static String stem(int index, Result result) {
        return Words.format("%s/%06d.%s.", CELLS, index, result.engine());
    }

    /** Writes the folder's tables and report from its saved cells, and returns the report's path. */
    public Path finish() throws IOException {
        return Merged.of(List.of(path())).writeTo(path());
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
