package dev.skua.workloads.files;

import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.jspecify.annotations.Nullable;

/** Reads the jobs of one pool from a Flight Recorder file. */
final class RecordingReader {
    private static final String JOB = "dev.skua.Job";
    private static final int MOST_NAMED = 6;

    /** Any host stalls for about so long. */
    private static final long LEAST_PAUSE_NANOS = 5_000_000;

    private final Map<String, RecordedPool> pools = new TreeMap<>();
    private final List<TraceNote> notes = new ArrayList<>();
    private @Nullable Integer cores;
    private long lostBytes;
    private long longestPauseNanos;

    private RecordingReader() {}

    static Trace read(Path file, TraceOptions options) throws IOException {
        String where = options.where();
        String size = options.wantsNoSizes() ? options.size() : null;
        if (!options.equals(
                        new TraceOptions(null, size, where, null, null, null, null, null, null, null, options.hasLaw()))
                || (where != null && !where.startsWith("pool="))) {
            throw new IllegalArgumentException(
                    "it is a recording, which takes only --trace-where pool=NAME and --trace-size none");
        } else if (ModuleLayer.boot().findModule("jdk.jfr").isEmpty()) {
            throw new IllegalArgumentException(
                    "it is a recording, and this Java lacks the module jdk.jfr that reads them");
        }
        RecordingReader reader = new RecordingReader();
        try (Chunks chunks = new Chunks()) {
            chunks.copyFrom(file);
            if (chunks.copies.isEmpty()) {
                throw new IllegalArgumentException(
                        "it is a recording that is cut off within its first chunk, so none of it can be read; dump it again");
            } else if (chunks.isCut) {
                reader.notes.add(TraceNote.Plain.RECORDING_CUT_OFF);
            }
            if (chunks.copies.size() > 1) {
                reader.notes.add(new TraceNote.JoinedRecordings(chunks.copies.size()));
            }
            for (Path copy : chunks.copies) {
                reader.gather(copy);
                reader.pools.values().forEach(RecordedPool::endRecording);
            }
        }
        return reader.trace(where == null ? null : where.substring(where.indexOf('=') + 1), !options.wantsNoSizes());
    }

    private void gather(Path file) throws IOException {
        try (RecordingFile events = new RecordingFile(file)) {
            while (events.hasMoreEvents()) {
                RecordedEvent event = events.readEvent();
                String type = event.getEventType().getName();
                if (type.equals(JOB)) {
                    pools.computeIfAbsent(event.getString("pool"), RecordedPool::new)
                            .add(event);
                } else if (type.equals("jdk.CPUInformation")) {
                    limitCores(event.getInt("hwThreads"));
                } else if (type.equals("jdk.ContainerConfiguration")) {
                    limitCores(event.getLong("effectiveCpuCount"));
                } else if (type.equals("jdk.DataLoss")) {
                    lostBytes += event.getLong("amount");
                } else if (type.equals("jdk.GCPhasePause")) {
                    longestPauseNanos =
                            Math.max(longestPauseNanos, event.getDuration().toNanos());
                }
            }
        } catch (IOException | RuntimeException | InternalError e) {
            throw new IOException("it is a recording that is damaged; dump it again");
        }
    }

    /** A container may allow fewer cores than the host has. */
    private void limitCores(long stated) {
        if (stated > 0) {
            cores = (int) Math.min(stated, cores == null ? Integer.MAX_VALUE : cores);
        }
    }

    private Trace trace(@Nullable String name, boolean withSizes) {
        if (pools.isEmpty()) {
            throw new IllegalArgumentException(
                    "the recording has no jobs; use a Scheduler, or submit them through Recorder.wrap(pool, name)");
        }
        RecordedPool pool = name != null
                ? pools.get(name)
                : pools.size() == 1 ? pools.values().iterator().next() : null;
        if (pool == null) {
            throw new IllegalArgumentException(
                    (name == null ? "it has several pools" : "it has no pool '" + Decoding.brief(name) + "'")
                            + "; choose with --trace-where pool=NAME from " + names());
        }
        if (lostBytes > 0) {
            notes.add(new TraceNote.EventsDropped(lostBytes));
        }
        if (longestPauseNanos > Math.max(LEAST_PAUSE_NANOS, pool.meanRunNanos())) {
            notes.add(new TraceNote.CollectorPaused(longestPauseNanos / 1_000_000));
        }
        return pool.trace(
                withSizes, pools.values().stream().mapToLong(RecordedPool::jobs).sum() - pool.jobs(), notes, cores);
    }

    /** The busiest first. */
    private String names() {
        return pools.values().stream()
                        .sorted(Comparator.comparingInt(RecordedPool::jobs).reversed())
                        .limit(MOST_NAMED)
                        .map(pool -> "'" + Decoding.brief(pool.name) + "' (" + pool.jobs() + " jobs)")
                        .collect(Collectors.joining(", "))
                + (pools.size() > MOST_NAMED ? " and " + (pools.size() - MOST_NAMED) + " more" : "");
    }
}
