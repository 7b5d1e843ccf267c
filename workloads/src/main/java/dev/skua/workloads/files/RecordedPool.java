package dev.skua.workloads.files;

import dev.skua.workloads.Overlap;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import jdk.jfr.consumer.RecordedEvent;
import org.jspecify.annotations.Nullable;

/** Gathers the events of one pool. */
final class RecordedPool {
    /** If more than this share of the jobs started while all workers were busy, spare threads ran them. */
    private static final double STRAYS = 0.01;

    /** In seconds. An event's start and its lengths come from two readings of the clock. */
    private static final double CLOCK_ERROR = 2e-6;

    /** Jobs of at least this length show how the two clocks compare; so many are enough, and so many needed. */
    private static final double LEAST_TIMED_SECONDS = 1e-3;

    private static final int MOST_TIMED = 1000;
    private static final int LEAST_TIMED = 20;
    private static final double CLOCK_RATE_ERROR = 0.05;

    final String name;

    private final DoubleStream.Builder submissions = DoubleStream.builder();
    private final DoubleStream.Builder waits = DoubleStream.builder();
    private final DoubleStream.Builder runs = DoubleStream.builder();
    private final DoubleStream.Builder cpuTimes = DoubleStream.builder();

    /** How many jobs there were at the end of each recording that the file joins. */
    private final SortedSet<Integer> ends = new TreeSet<>();

    private final LongStream.Builder numbers = LongStream.builder();
    private final IntSummaryStatistics sizes = new IntSummaryStatistics();
    /** For some jobs, their time by the JVM's clock over that by Flight Recorder's. */
    private final List<Double> clockRatios = new ArrayList<>();

    private @Nullable Instant origin;
    private double runSeconds;
    private double cpuSeconds;

    /** The run times of the jobs whose CPU time is known. */
    private double meteredSeconds;

    RecordedPool(String name) {
        this.name = name;
    }

    void add(RecordedEvent job) {
        Instant at = job.getStartTime();
        origin = origin == null ? at : origin;
        submissions.add(
                (double) (at.getEpochSecond() - origin.getEpochSecond()) + (at.getNano() - origin.getNano()) / 1e9);
        double run = job.getLong("runTime") / 1e9;
        double wait = job.getLong("waitTime") / 1e9;
        long cpuNanos = job.getLong("cpuTime");
        if (run < 0 || wait < 0) {
            throw new IllegalArgumentException("a time is negative");
        }
        if (clockRatios.size() < MOST_TIMED
                && wait + run >= LEAST_TIMED_SECONDS
                && job.getDuration().toNanos() > 0) {
            clockRatios.add(1e9 * (wait + run) / job.getDuration().toNanos());
        }
        waits.add(wait);
        runs.add(run);
        cpuTimes.add(cpuNanos / 1e9);
        runSeconds += run;
        numbers.add(job.getLong("number"));
        sizes.accept(job.getInt("workers"));
        if (cpuNanos >= 0) {
            cpuSeconds += cpuNanos / 1e9;
            meteredSeconds += run;
        }
    }

    void endRecording() {
        ends.add(jobs());
    }

    int jobs() {
        return (int) sizes.getCount();
    }

    double meanRunNanos() {
        return 1e9 * runSeconds / jobs();
    }

    Trace trace(boolean withSizes, long skipped, List<TraceNote> ofFile, @Nullable Integer cores) {
        double[] at = submissions.build().toArray();
        double[] waited = waits.build().toArray();
        double[] ran = runs.build().toArray();
        if (Arrays.stream(at).allMatch(time -> time == at[0]) || runSeconds == 0) {
            throw new IllegalArgumentException(
                    "the pool '" + Decoding.brief(name) + "' has too few jobs for a trace: " + jobs());
        }
        List<TraceNote> notes = new ArrayList<>(ofFile);
        correctClock(at).ifPresent(notes::add);
        int[] replicas = replicas(at);
        List<int[]> ofEach = IntStream.rangeClosed(
                        0, IntStream.of(replicas).max().orElseThrow())
                .mapToObj(replica -> IntStream.range(0, at.length)
                        .filter(job -> replicas[job] == replica)
                        .toArray())
                .toList();
        if (ofEach.size() > 1) {
            notes.add(new TraceNote.OfReplicas(ofEach.size()));
        }
        notes.addAll(gaps(numbers.build().toArray()));
        if (sizes.getMin() != sizes.getMax()) {
            notes.add(new TraceNote.PoolResized(sizes.getMin(), sizes.getMax()));
        }
        double[] responses = IntStream.range(0, at.length)
                .mapToDouble(job -> waited[job] + ran[job])
                .toArray();
        int[] found = ofEach.stream()
                .flatMapToInt(jobs -> IntStream.of(runningAtEachStart(jobs, at, waited, responses)))
                .toArray();
        boolean isFixed = sizes.getMin() > 0
                && IntStream.of(found)
                                .filter(others -> others >= sizes.getMax())
                                .count()
                        <= STRAYS * at.length;
        int workers = isFixed ? sizes.getMax() : 1 + IntStream.of(found).max().orElseThrow();
        Recording recording =
                new Recording(name, workers, cores, at.clone(), waited, responses, cpuTimes(ran), replicas);
        String format = "Flight Recorder, pool '" + Decoding.brief(name) + "' of "
                + (isFixed ? workers + " workers" : "no fixed size, with up to " + workers + " jobs at once");
        return new Trace(
                at,
                withSizes ? ran : null,
                new Trace.Source(
                        format,
                        "startTime",
                        Unit.S,
                        withSizes ? "runTime" : null,
                        withSizes ? Unit.S : null,
                        skipped,
                        false,
                        List.copyOf(notes)),
                recording);
    }

    /**
     * An event's start and duration are in Flight Recorder's ticks, and its wait and run time come from {@code nanoTime}. If
     * the file has the wrong rate for its ticks, the load would be wrong by that factor.
     */
    private Optional<TraceNote> correctClock(double[] at) {
        Collections.sort(clockRatios);
        double ratio = clockRatios.size() < LEAST_TIMED ? 1 : clockRatios.get(clockRatios.size() / 2);
        if (Math.abs(ratio - 1) <= CLOCK_RATE_ERROR) {
            return Optional.empty();
        }
        Arrays.setAll(at, job -> ratio * at[job]);
        return Optional.of(new TraceNote.ClockCorrected(ratio));
    }

    private double @Nullable [] cpuTimes(double[] ran) {
        double[] times = cpuTimes.build().toArray();
        Arrays.setAll(times, job -> times[job] >= 0 ? times[job] : ran[job] * cpuSeconds / meteredSeconds);
        return 2 * meteredSeconds > runSeconds ? times : null;
    }

    /** The places of the first job of a recording, and of the one after its last. */
    private record Part(int from, int to) {}

    private List<Part> parts() {
        return ends.stream()
                .map(end -> new Part(
                        ends.first().equals(end) ? 0 : ends.headSet(end).last(), end))
                .toList();
    }

    /** Recordings that overlap in time are of different instances. One that follows another continues it. */
    private int[] replicas(double[] at) {
        Function<Part, DoubleSummaryStatistics> times =
                part -> Arrays.stream(at, part.from, part.to).summaryStatistics();
        int[] replicas = new int[at.length];
        List<Double> lastJobs = new ArrayList<>();
        for (Part part : parts().stream()
                .sorted(Comparator.comparingDouble(each -> times.apply(each).getMin()))
                .toList()) {
            DoubleSummaryStatistics own = times.apply(part);
            int replica = 0;
            while (replica < lastJobs.size() && lastJobs.get(replica) >= own.getMin()) {
                replica++;
            }
            if (replica == lastJobs.size()) {
                lastJobs.add(0.0);
            }
            lastJobs.set(replica, own.getMax());
            Arrays.fill(replicas, part.from, part.to, replica);
        }
        return replicas;
    }

    /** A pool numbers its submissions, so each recording should have a run of numbers. */
    private List<TraceNote> gaps(long[] numbered) {
        long missing = 0;
        for (Part part : parts()) {
            long[] sorted = Arrays.stream(numbered, part.from, part.to).sorted().toArray();
            if (IntStream.range(1, sorted.length).anyMatch(job -> sorted[job] == sorted[job - 1])) {
                return List.of(TraceNote.Plain.MIXED_POOLS);
            }
            missing += sorted[sorted.length - 1] - sorted[0] + 1 - sorted.length;
        }
        return missing == 0 ? List.of() : List.of(new TraceNote.JobsWithoutEvent(missing));
    }

    private static int[] runningAtEachStart(int[] jobs, double[] at, double[] waits, double[] responses) {
        double[] starts = IntStream.of(jobs)
                .mapToDouble(job -> at[job] + waits[job])
                .sorted()
                .toArray();
        double[] ends = IntStream.of(jobs)
                .mapToDouble(job -> at[job] + responses[job] - CLOCK_ERROR)
                .sorted()
                .toArray();
        return Overlap.foundByEach(starts, ends);
    }
}
