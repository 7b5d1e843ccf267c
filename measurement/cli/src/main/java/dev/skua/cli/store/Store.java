package dev.skua.cli.store;

import dev.skua.cli.output.Json;
import dev.skua.cli.timeline.TimelineFiles;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Timeline;
import dev.skua.experiment.Words;
import dev.skua.live.Host;
import dev.skua.live.LiveEngine;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The one writer of a result folder. A cell exists once its JSON does, which is written last and atomically; the tables and
 * the report are derived from the cells. The lock is the system's, so it goes with the process however that ends.
 */
public final class Store implements AutoCloseable {
    public static final String DEFAULT_PARENT = "skua-runs";
    public static final String EXPERIMENT = "experiment.json";

    static final String CELLS = "cells";

    private static final String LOCK = ".lock";
    private static final String DRAFTS = "\\..*\\.part";

    private final Saved saved;
    private final FileChannel lock;
    private final JsonNode host = Json.MAPPER.valueToTree(Host.current());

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

    private Saved claim(Path folder, Experiment experiment) throws IOException {
        if (!tryLock()) {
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

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    public Path path() {
        return saved.folder();
    }

    public List<Cell> cells() throws IOException {
        return saved.cells().stream()
                .map(file -> new Cell(file.index(), file.results()))
                .toList();
    }

    /** Saves a cell, and returns it without what went into files of their own. Any thread. */
    public Cell save(int index, List<ObjectNode> rows) throws IOException {
        for (ObjectNode row : rows) {
            String prefix = stem(index, row);
            JsonNode log = row.remove(LiveEngine.HISTOGRAM_LOG);
            JsonNode timeline = row.remove(Timeline.DETAIL);
            Map<String, String> files = new LinkedHashMap<>(
                    timeline == null
                            ? Map.of()
                            : TimelineFiles.of(Json.MAPPER.treeToValue(timeline, Timeline.Log.class)));
            if (log != null) {
                files.put("hlog", log.asString());
            }
            for (Map.Entry<String, String> file : files.entrySet()) {
                Folders.replace(path().resolve(prefix + file.getKey()), file.getValue());
            }
        }
        Folders.replace(
                path().resolve(Words.format("%s/%06d.json", CELLS, index)),
                Json.MAPPER.writeValueAsString(new Saved.CellFile(Json.FORMAT, index, host, rows)) + "\n");
        return new Cell(index, rows);
    }

    /** How the names of a result's own files begin. */
    static String stem(int index, JsonNode row) {
        return Words.format(
                "%s/%06d.%s.", CELLS, index, row.path("engine").asString().replaceAll("[^a-z-]", ""));
    }

    /** Writes the tables and the report, and returns the report. */
    public Path finish() throws IOException {
        return Merged.of(List.of(path())).writeTo(path());
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
