package dev.skua.workloads.recordings;

import dev.skua.workloads.Overlap;
import dev.skua.workloads.Recording;
import dev.skua.workloads.TraceNote;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jdk.jfr.consumer.RecordedEvent;
import org.jspecify.annotations.Nullable;

/** The jobs of one pool, and what they show of the pool. */
final class RecordedPool {
    /** If more than this share of the jobs started while all workers were busy, spare threads ran them. */
    private static final double STRAYS = 0.01;

    /** In seconds. An event's start and its lengths come from two readings of the clock. */
    private static final double CLOCK_ERROR = 2e-6;

    /**
     * Only jobs at least this long are used to compare the JVM's clock with Flight Recorder's. The comparison takes up
     * to {@link #MOST_TIMED} of them, and needs {@link #LEAST_TIMED}.
     */
    private static final double LEAST_TIMED_SECONDS = 1e-3;

    private static final int MOST_TIMED = 1000;
    private static final int LEAST_TIMED = 20;
    private static final double CLOCK_RATE_ERROR = 0.05;

    /** The pool's size if it kept to one, or else the most jobs that ran at once. */
    record Size(int workers, boolean isFixed) {}

    final String name;
    final List<Job> jobs = new ArrayList<>();

    /** Null unless the agent recorded the pool. */
    Recording.@Nullable Server server;

    private final IntSummaryStatistics sizes = new IntSummaryStatistics();

    /** For some jobs, their time by the JVM's clock over that by Flight Recorder's. */
    private final List<Double> clockRatios = new ArrayList<>();

    private boolean hasSeveralSubmitters;

    RecordedPool(String name) {
        this.name = name;
    }

    void add(Job job, RecordedEvent event) {
        hasSeveralSubmitters |= job.parent() == 0
                || (!jobs.isEmpty() && job.parent() != jobs.get(0).parent());
        jobs.add(job);
        sizes.accept(event.getInt("workers"));
        double response = job.waited() + job.ran();
        if (clockRatios.size() < MOST_TIMED
                && response >= LEAST_TIMED_SECONDS
                && event.getDuration().toNanos() > 0) {
            clockRatios.add(1e9 * response / event.getDuration().toNanos());
        }
    }

    List<Job> requests() {
        return jobs.stream().filter(Job::isRequest).toList();
    }

    /** Whether jobs can queue there behind those of others. A pool that one job has made for itself is part of that job. */
    boolean isShared() {
        return hasSeveralSubmitters && hasSize();
    }

    double work() {
        return jobs.stream().mapToDouble(Job::ran).sum();
    }

    /** From the first submission to the last end, added up over the recordings of the file. */
    double span() {
        return grouped(Job::part).values().stream()
                .mapToDouble(part -> part.stream().mapToDouble(Job::end).max().orElseThrow()
                        - part.stream().mapToDouble(Job::submitted).min().orElseThrow())
                .sum();
    }

    /** Whether the pool states a size, whatever it then did. */
    boolean hasSize() {
        return sizes.getMin() > 0;
    }

    /**
     * An event's start and duration are in Flight Recorder's ticks, and its wait and run time come from {@code nanoTime}. If
     * the file has the wrong rate for its ticks, the load would be wrong by that factor. This scales the submissions.
     */
    Optional<TraceNote> correctClock() {
        Collections.sort(clockRatios);
        double ratio = clockRatios.size() < LEAST_TIMED ? 1 : clockRatios.get(clockRatios.size() / 2);
        if (Math.abs(ratio - 1) <= CLOCK_RATE_ERROR) {
            return Optional.empty();
        }
        jobs.replaceAll(job -> new Job(
                job.part(),
                job.id(),
                job.parent(),
                job.thread(),
                job.number(),
                ratio * job.submitted(),
                job.waited(),
                job.ran(),
                job.cpuTime(),
                job.isRequest()));
        return Optional.of(new TraceNote.ClockCorrected(ratio));
    }

    Optional<TraceNote> resizing() {
        return sizes.getMin() == sizes.getMax()
                ? Optional.empty()
                : Optional.of(new TraceNote.PoolResized(sizes.getMin(), sizes.getMax()));
    }

    private Map<Integer, List<Job>> grouped(ToIntFunction<Job> key) {
        return jobs.stream().collect(Collectors.groupingBy(key::applyAsInt));
    }

    /** A pool numbers its submissions, so each recording should have a run of numbers. */
    Optional<TraceNote> gaps() {
        long missing = 0;
        for (List<Job> part : grouped(Job::part).values()) {
            long[] sorted = part.stream().mapToLong(Job::number).sorted().toArray();
            if (IntStream.range(1, sorted.length).anyMatch(job -> sorted[job] == sorted[job - 1])) {
                return Optional.of(TraceNote.Plain.MIXED_POOLS);
            }
            missing += sorted[sorted.length - 1] - sorted[0] + 1 - sorted.length;
        }
        return missing == 0 ? Optional.empty() : Optional.of(new TraceNote.JobsWithoutEvent(missing));
    }

    /** How many jobs the pool had recorded before the first that is in the file's first recording. */
    long jobsBeforeFile() {
        return jobs.stream()
                        .filter(job -> job.part() == 0)
                        .mapToLong(Job::number)
                        .min()
                        .orElse(1)
                - 1;
    }

    /** The function gives each job's replica. */
    Size size(ToIntFunction<Job> replica) {
        int[] found = grouped(replica).values().stream()
                .flatMapToInt(own -> IntStream.of(Overlap.foundByEach(
                        own.stream().mapToDouble(Job::start).sorted().toArray(),
                        own.stream()
                                .mapToDouble(job -> job.end() - CLOCK_ERROR)
                                .sorted()
                                .toArray())))
                .toArray();
        long strays =
                IntStream.of(found).filter(others -> others >= sizes.getMax()).count();
        return hasSize() && strays <= STRAYS * jobs.size()
                ? new Size(sizes.getMax(), true)
                : new Size(1 + IntStream.of(found).max().orElseThrow(), false);
    }
}
