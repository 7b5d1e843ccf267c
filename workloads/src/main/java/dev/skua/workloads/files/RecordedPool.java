package dev.skua.workloads.files;

import dev.skua.workloads.Overlap;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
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

    final String name;

    private final DoubleStream.Builder submissions = DoubleStream.builder();
    private final DoubleStream.Builder waits = DoubleStream.builder();
    private final DoubleStream.Builder runs = DoubleStream.builder();
    private final LongStream.Builder numbers = LongStream.builder();
    private final IntSummaryStatistics sizes = new IntSummaryStatistics();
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
        waits.add(wait);
        runs.add(run);
        runSeconds += run;
        numbers.add(job.getLong("number"));
        sizes.accept(job.getInt("workers"));
        if (cpuNanos >= 0) {
            cpuSeconds += cpuNanos / 1e9;
            meteredSeconds += run;
        }
    }

    int jobs() {
        return (int) sizes.getCount();
    }

    double meanRunNanos() {
        return 1e9 * runSeconds / jobs();
    }

    Trace trace(boolean withSizes, long skipped, List<TraceNote> ofFile) {
        double[] at = submissions.build().toArray();
        double[] waited = waits.build().toArray();
        double[] ran = runs.build().toArray();
        if (Arrays.stream(at).allMatch(time -> time == at[0]) || runSeconds == 0) {
            throw new IllegalArgumentException(
                    "the pool '" + Decoding.brief(name) + "' has too few jobs for a trace: " + jobs());
        }
        List<TraceNote> notes = new ArrayList<>(ofFile);
        notes.addAll(gaps(numbers.build().sorted().toArray()));
        if (sizes.getMin() != sizes.getMax()) {
            notes.add(new TraceNote.PoolResized(sizes.getMin(), sizes.getMax()));
        }
        double[] responses = IntStream.range(0, at.length)
                .mapToDouble(job -> waited[job] + ran[job])
                .toArray();
        int[] found = runningAtEachStart(at, waited, responses);
        boolean isFixed = sizes.getMin() > 0
                && IntStream.of(found)
                                .filter(others -> others >= sizes.getMax())
                                .count()
                        <= STRAYS * at.length;
        int workers = isFixed ? sizes.getMax() : 1 + IntStream.of(found).max().orElseThrow();
        Recording recording = new Recording(
                name, workers, meteredSeconds > 0 ? cpuSeconds / meteredSeconds : null, at.clone(), waited, responses);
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

    /** A pool numbers its submissions. */
    private static List<TraceNote> gaps(long[] sorted) {
        if (IntStream.range(1, sorted.length).anyMatch(job -> sorted[job] == sorted[job - 1])) {
            return List.of(TraceNote.Plain.MIXED_POOLS);
        }
        long missing = sorted[sorted.length - 1] - sorted[0] + 1 - sorted.length;
        return missing == 0 ? List.of() : List.of(new TraceNote.JobsWithoutEvent(missing));
    }

    private static int[] runningAtEachStart(double[] at, double[] waits, double[] responses) {
        double[] starts = IntStream.range(0, at.length)
                .mapToDouble(job -> at[job] + waits[job])
                .sorted()
                .toArray();
        double[] ends = IntStream.range(0, at.length)
                .mapToDouble(job -> at[job] + responses[job] - CLOCK_ERROR)
                .sorted()
                .toArray();
        return Overlap.foundByEach(starts, ends);
    }
}
