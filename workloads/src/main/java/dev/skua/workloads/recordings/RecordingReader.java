package dev.skua.workloads.recordings;

import dev.skua.workloads.Quote;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Skip;
import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the jobs of one pool from a file in the format of Flight Recorder. */
public final class RecordingReader {
    private static final int MOST_NAMED = 6;

    /** Shorter pauses of the garbage collector are not reported, since any host stalls for about this long. */
    private static final long LEAST_PAUSE_NANOS = 5_000_000;

    /** A recording's first chunk begins within so long of the recording. */
    private static final Duration START_SLACK = Duration.ofMillis(500);

    /** Work that is no request is noted from this share of the run times on. */
    private static final double LEAST_OTHER_WORK = 0.05;

    private final Events events = new Events();
    private final List<TraceNote> notes = new ArrayList<>();
    private Instant fileStart = Instant.EPOCH;

    private RecordingReader() {}

    /** Whether the bytes are a recording, and so no text. */
    public static boolean isRecording(InputStream bytes) throws IOException {
        return Chunks.beginsWithOne(bytes);
    }

    /** With no name, it reads the only pool, or the one that the agent saw take the requests. */
    public static Trace read(InputStream bytes, @Nullable String pool, boolean withSizes) throws IOException {
        if (ModuleLayer.boot().findModule("jdk.jfr").isEmpty()) {
            throw new IllegalArgumentException(
                    "it is a recording, and this Java lacks the module jdk.jfr that reads them");
        }
        RecordingReader reader = new RecordingReader();
        reader.gather(bytes);
        return reader.trace(reader.choose(pool), withSizes);
    }

    private void gather(InputStream bytes) throws IOException {
        try (Chunks chunks = new Chunks()) {
            chunks.copyFrom(bytes);
            if (chunks.copies.isEmpty()) {
                throw new IllegalArgumentException(
                        "it is a recording that is cut off within its first chunk, so none of it can be read; dump it again");
            } else if (chunks.isCut) {
                notes.add(TraceNote.Plain.RECORDING_CUT_OFF);
            }
            if (chunks.copies.size() > 1) {
                notes.add(new TraceNote.JoinedRecordings(chunks.copies.size()));
            }
            fileStart = chunks.start();
            for (Path copy : chunks.copies) {
                events.gather(copy);
            }
        }
    }

    private RecordedPool choose(@Nullable String name) {
        List<RecordedPool> pools = events.pools.values().stream()
                .filter(pool -> !pool.jobs.isEmpty())
                .sorted(Comparator.comparingInt(pool -> -pool.jobs.size()))
                .toList();
        if (pools.isEmpty()) {
            throw new IllegalArgumentException(
                    events.notesOfAgent.stream().map(note -> note.text() + "; ").collect(Collectors.joining())
                            + "the recording has no jobs that have ended; record the service under load with skua record, or use a Scheduler or Recorder.wrap(pool, name) with Flight Recorder");
        }
        Optional<RecordedPool> chosen = name != null
                ? pools.stream().filter(pool -> pool.name.equals(name)).findAny()
                : pools.size() == 1 ? Optional.of(pools.get(0)) : front(pools);
        return chosen.orElseThrow(() -> new IllegalArgumentException(
                (name == null ? "it has several pools" : "it has no pool '" + Quote.brief(name) + "' with jobs")
                        + "; choose with --trace-where pool=NAME from " + names(pools)));
    }

    /**
     * The pool with the most requests. If the agent saw none, it is the one that has done the most work for submitters outside
     * all pools. Other recordings do not say who submitted a job.
     */
    private Optional<RecordedPool> front(List<RecordedPool> pools) {
        Optional<RecordedPool> front = pools.stream()
                .filter(pool -> pool.server != null)
                .max(Comparator.<RecordedPool>comparingInt(
                                pool -> pool.requests().size())
                        .thenComparingDouble(pool -> pool.jobs.stream()
                                .filter(job -> job.parent() == 0)
                                .mapToDouble(Job::ran)
                                .sum()));
        front.ifPresent(pool -> notes.add(new TraceNote.PoolChosen(
                pool.name,
                !pool.requests().isEmpty(),
                names(pools.stream().filter(other -> other != pool).toList()))));
        return front;
    }

    private static String names(List<RecordedPool> pools) {
        return pools.stream()
                        .limit(MOST_NAMED)
                        .map(pool -> "'" + Quote.printable(pool.name) + "' (" + pool.jobs.size()
                                + (pool.jobs.size() == 1 ? " job)" : " jobs)"))
                        .collect(Collectors.joining(", "))
                + (pools.size() > MOST_NAMED ? " and " + (pools.size() - MOST_NAMED) + " more" : "");
    }

    private Trace trace(RecordedPool pool, boolean withSizes) {
        Optional<TraceNote> correction = pool.correctClock();
        List<Job> requests = pool.requests();
        List<Job> jobs = requests.isEmpty() ? pool.jobs : requests;
        double work = jobs.stream().mapToDouble(Job::ran).sum();
        if (jobs.stream().allMatch(job -> job.submitted() == jobs.get(0).submitted()) || work == 0) {
            throw new IllegalArgumentException(
                    "the pool '" + Quote.brief(pool.name) + "' has too few jobs for a trace: " + jobs.size());
        }
        addNotesOfFile(pool, work / jobs.size());
        correction.ifPresent(notes::add);
        Map<Integer, Integer> replicas = replicasOfParts(jobs);
        ToIntFunction<Job> replica = job -> replicas.getOrDefault(job.part(), 0);
        addNotesOfPool(pool, work, (int) replicas.values().stream().distinct().count());

        Dependencies dependencies = new Dependencies(events, pool, jobs, replica);
        notes.addAll(dependencies.notes());
        notes.addAll(events.lockWaits.limitsOf(
                dependencies.awaited,
                events.pools.values().stream().filter(other -> other != pool).toList()));

        RecordedPool.Size size = pool.size(replica);
        double[] cpuTimes = cpuTimes(jobs, work);
        Recording recording = new Recording(
                pool.name,
                size.workers(),
                events.cores,
                column(jobs, Job::submitted),
                column(jobs, Job::waited),
                column(jobs, job -> job.waited() + job.ran()),
                cpuTimes,
                jobs.stream().mapToInt(replica).toArray(),
                pool.server,
                dependencies.work(cpuTimes, part -> replicas.getOrDefault(part, 0)));
        long all = events.pools.values().stream()
                .mapToLong(each -> each.jobs.size())
                .sum();
        return new Trace(
                column(jobs, Job::submitted),
                withSizes ? column(jobs, Job::ran) : null,
                new Trace.Source(
                        format(pool, size),
                        "startTime",
                        Unit.S,
                        null,
                        withSizes ? "runTime" : null,
                        withSizes ? Unit.S : null,
                        all == jobs.size() ? Map.of() : Map.of(Skip.OTHER_POOL, all - jobs.size()),
                        false,
                        List.copyOf(notes)),
                recording);
    }

    private static String format(RecordedPool pool, RecordedPool.Size size) {
        Recording.Server server = pool.server;
        String name = "pool '" + Quote.brief(pool.name) + "'";
        String unsized = " of no fixed size, with up to " + size.workers() + " jobs at once";
        return server == null
                ? "Flight Recorder, " + name + (size.isFixed() ? " of " + size.workers() + " workers" : unsized)
                : "Skua's agent, " + server.kind().title + " " + name
                        + (size.isFixed() ? " with " + server.kind().setting + " " + size.workers() : unsized);
    }

    private void addNotesOfFile(RecordedPool pool, double meanRun) {
        notes.addAll(events.notesOfAgent);
        if (events.lostBytes > 0) {
            notes.add(new TraceNote.EventsDropped(events.lostBytes));
        }
        if (events.longestPauseNanos > Math.max(LEAST_PAUSE_NANOS, 1e9 * meanRun)) {
            notes.add(new TraceNote.CollectorPaused(events.longestPauseNanos / 1_000_000));
        }
        // A pool's numbers go on from one recording to the next. The agent's begin anew, and it drops no chunks.
        boolean beginsWithRecording = events.recordingStarts.stream()
                .anyMatch(start -> Duration.between(start, fileStart).abs().compareTo(START_SLACK) < 0);
        if (pool.server == null && pool.jobsBeforeFile() > 0 && !beginsWithRecording) {
            notes.add(new TraceNote.StartMissing(pool.jobsBeforeFile()));
        }
    }

    private void addNotesOfPool(RecordedPool pool, double work, int replicas) {
        if (replicas > 1) {
            notes.add(new TraceNote.OfReplicas(replicas));
        }
        pool.gaps().ifPresent(notes::add);
        pool.resizing().ifPresent(notes::add);
        double otherShare = 1 - work / pool.work();
        if (otherShare >= LEAST_OTHER_WORK) {
            notes.add(new TraceNote.OtherWork(otherShare));
        }
    }

    private static double[] column(List<Job> jobs, ToDoubleFunction<Job> value) {
        return jobs.stream().mapToDouble(value).toArray();
    }

    private static double @Nullable [] cpuTimes(List<Job> jobs, double work) {
        double metered = jobs.stream()
                .filter(job -> job.cpuTime() >= 0)
                .mapToDouble(Job::ran)
                .sum();
        double share =
                jobs.stream().mapToDouble(job -> Math.max(0, job.cpuTime())).sum() / metered;
        return 2 * metered > work ? column(jobs, job -> job.cpuTime() >= 0 ? job.cpuTime() : job.ran() * share) : null;
    }

    /** Recordings that overlap in time are of different instances. One that follows another continues it. */
    private static Map<Integer, Integer> replicasOfParts(List<Job> jobs) {
        Map<Integer, DoubleSummaryStatistics> times =
                jobs.stream().collect(Collectors.groupingBy(Job::part, Collectors.summarizingDouble(Job::submitted)));
        Map<Integer, Integer> replicas = new HashMap<>();
        List<Double> lastJobs = new ArrayList<>();
        times.entrySet().stream()
                .sorted(Comparator.comparingDouble(part -> part.getValue().getMin()))
                .forEachOrdered(part -> {
                    int replica = 0;
                    while (replica < lastJobs.size()
                            && lastJobs.get(replica) >= part.getValue().getMin()) {
                        replica++;
                    }
                    if (replica == lastJobs.size()) {
                        lastJobs.add(0.0);
                    }
                    lastJobs.set(replica, part.getValue().getMax());
                    replicas.put(part.getKey(), replica);
                });
        return replicas;
    }
}
