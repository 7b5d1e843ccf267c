package dev.skua.workloads.recordings;

import dev.skua.workloads.PoolKind;
import dev.skua.workloads.Recording;
import dev.skua.workloads.TraceNote;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedThread;
import jdk.jfr.consumer.RecordingFile;
import org.jspecify.annotations.Nullable;

/** The events of a file that matter to a plan. Times are in seconds from the first of them. */
final class Events {
    /**
     * The agent's job ids fit in this many bits. The bits above hold the <i>part</i>, the index of a recording within a
     * file that joins several, so that ids are unique in the file.
     */
    private static final int BITS_OF_ID = 51;

    /** One use of a connection, by the job of that id or by none. */
    record Hold(int part, String pool, int size, long job, double asked, double got, double end, boolean isAcquired) {}

    /** A job's wait for one that it had submitted. */
    record Join(long child, double from, double to) {}

    final Map<String, RecordedPool> pools = new TreeMap<>();
    final List<Hold> holds = new ArrayList<>();

    /** By the id of the job that waited. */
    final Map<Long, List<Join>> joins = new HashMap<>();

    final LockWaits lockWaits = new LockWaits();
    final Set<TraceNote> notesOfAgent = new LinkedHashSet<>();

    /** When each recording began that Flight Recorder was making during the first part. Its settings may leave this out. */
    final List<Instant> recordingStarts = new ArrayList<>();

    @Nullable
    Integer cores;

    long lostBytes;
    long longestPauseNanos;

    private @Nullable Instant origin;
    private int part = -1;

    /** Adds the next of the recordings that the file joins. */
    void gather(Path recording) throws IOException {
        part++;
        try (RecordingFile events = new RecordingFile(recording)) {
            while (events.hasMoreEvents()) {
                add(events.readEvent());
            }
        } catch (IOException | RuntimeException | InternalError e) {
            throw new IOException("it is a recording that is damaged; dump it again");
        }
    }

    private void add(RecordedEvent event) {
        switch (event.getEventType().getName()) {
            case "dev.skua.Job" -> poolOf(event).add(job(event), event);
            case "dev.skua.Hold" -> holds.add(hold(event));
            case "dev.skua.Join" ->
                joins.computeIfAbsent(id(event, "job"), job -> new ArrayList<>(2))
                        .add(new Join(id(event, "child"), start(event), end(event)));
            case "dev.skua.Pool" -> describe(event);
            case "dev.skua.Note" -> notesOfAgent.add(new TraceNote.OfAgent(event.getString("text")));
            case "dev.skua.Start" -> limitCores(event.getInt("cores"));
            case "dev.skua.Blocked" ->
                lockWaits.addSample(id(event, "job"), event.getString("place"), start(event), end(event));
            case "jdk.ThreadPark", "jdk.JavaMonitorEnter", "jdk.JavaMonitorWait" ->
                lockWaits.add(event, part, thread(event), start(event), end(event));
            case "jdk.ActiveRecording" -> {
                if (part == 0) {
                    recordingStarts.add(event.getInstant("recordingStart"));
                }
            }
            case "jdk.CPUInformation" -> limitCores(event.getInt("hwThreads"));
            case "jdk.ContainerConfiguration" -> limitCores(event.getLong("effectiveCpuCount"));
            case "jdk.DataLoss" -> lostBytes += event.getLong("amount");
            case "jdk.GCPhasePause" ->
                longestPauseNanos =
                        Math.max(longestPauseNanos, event.getDuration().toNanos());
            default -> {}
        }
    }

    private RecordedPool poolOf(RecordedEvent event) {
        return pools.computeIfAbsent(event.getString("pool"), RecordedPool::new);
    }

    /** A kind that a later release has added is planned as a plain pool. */
    private void describe(RecordedEvent event) {
        poolOf(event).server = new Recording.Server(
                PoolKind.named(event.getString("kind")).orElse(PoolKind.THREADPOOL),
                Math.max(0, event.getInt("ownThreads")),
                event.getInt("reservedThreads"),
                event.getBoolean("boundsReserveRequests"));
    }

    private Job job(RecordedEvent event) {
        boolean isOfAgent = event.hasField("parent");
        return new Job(
                part,
                isOfAgent ? id(event, "id") : 0,
                isOfAgent ? id(event, "parent") : 0,
                isOfAgent ? 0 : thread(event),
                event.getLong("number"),
                start(event),
                length(event, "waitTime"),
                length(event, "runTime"),
                event.getLong("cpuTime") / 1e9,
                isOfAgent && event.getBoolean("request"));
    }

    private Hold hold(RecordedEvent event) {
        double asked = start(event);
        double got = asked + length(event, "waitTime");
        return new Hold(
                part,
                poolOf(event).name,
                event.getInt("size"),
                id(event, "job"),
                asked,
                got,
                Math.max(got, end(event)),
                event.getBoolean("acquired"));
    }

    private long id(RecordedEvent event, String field) {
        long id = event.getLong(field);
        return id == 0 ? 0 : id + ((long) part << BITS_OF_ID);
    }

    private static long thread(RecordedEvent event) {
        RecordedThread thread = event.getThread();
        return thread == null ? 0 : thread.getJavaThreadId();
    }

    private static double length(RecordedEvent event, String field) {
        long nanos = event.getLong(field);
        if (nanos < 0) {
            throw new IllegalArgumentException("a time is negative");
        }
        return nanos / 1e9;
    }

    private double start(RecordedEvent event) {
        Instant at = event.getStartTime();
        origin = origin == null ? at : origin;
        return (double) (at.getEpochSecond() - origin.getEpochSecond()) + (at.getNano() - origin.getNano()) / 1e9;
    }

    private double end(RecordedEvent event) {
        return start(event) + event.getDuration().toNanos() / 1e9;
    }

    /** A container may allow fewer cores than the host has. */
    private void limitCores(long stated) {
        if (stated > 0) {
            cores = (int) Math.min(stated, cores == null ? Integer.MAX_VALUE : cores);
        }
    }
}
