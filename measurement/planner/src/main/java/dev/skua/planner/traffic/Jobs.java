package dev.skua.planner.traffic;

import dev.skua.workloads.Trace;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A list of jobs in order of arrival. Immutable; a slice, or the jobs of a trace, share its memory. */
public final class Jobs implements Traffic {
    /** Gathers jobs in any order. */
    public static final class Builder implements Sink {
        private double[] arrivals;
        private double[] sizes;
        private int[] ids;
        private int count;
        private boolean isSorted = true;

        public Builder(int expected) {
            arrivals = new double[expected];
            sizes = new double[expected];
            ids = new int[expected];
        }

        @Override
        public void accept(double arrival, double size, int id) {
            if (count == arrivals.length) {
                int capacity = count + count / 8 + 16;
                arrivals = Arrays.copyOf(arrivals, capacity);
                sizes = Arrays.copyOf(sizes, capacity);
                ids = Arrays.copyOf(ids, capacity);
            }
            isSorted &= count == 0 || arrival >= arrivals[count - 1];
            arrivals[count] = arrival;
            sizes[count] = size;
            ids[count++] = id;
        }

        public boolean isEmpty() {
            return count == 0;
        }

        /** There must be a job. Those that arrive together keep their order. */
        public Jobs build() {
            if (!isSorted) {
                sort();
            }
            return new Jobs(
                    DoubleBuffer.wrap(arrivals, 0, count).slice().asReadOnlyBuffer(),
                    1,
                    DoubleBuffer.wrap(sizes, 0, count).slice().asReadOnlyBuffer(),
                    1,
                    ids,
                    0);
        }

        /** Finds each job's place among the sorted times, and then moves the jobs along the cycles of those places. */
        private void sort() {
            double[] sorted = Arrays.copyOf(arrivals, count);
            Arrays.sort(sorted);
            int[] places = new int[count];
            BitSet taken = new BitSet(count);
            for (int job = 0; job < count; job++) {
                double arrival = arrivals[job];
                places[job] = taken.nextClearBit(firstWhere(count, place -> sorted[place] >= arrival));
                taken.set(places[job]);
            }
            arrivals = sorted;
            for (int job = 0; job < count; job++) {
                for (int place = places[job]; place != job; place = places[job]) {
                    double size = sizes[place];
                    sizes[place] = sizes[job];
                    sizes[job] = size;
                    swap(ids, job, place);
                    swap(places, job, place);
                }
            }
        }

        private static void swap(int[] values, int one, int other) {
            int held = values[one];
            values[one] = values[other];
            values[other] = held;
        }
    }

    private final DoubleBuffer times;
    private final double timeUnit;
    private final DoubleBuffer sizes;
    private final double sizeUnit;

    /** Null if a job's id is its place in the list that this is a slice of. */
    private final int @Nullable [] ids;

    /** The place of the first job in that list. */
    private final int offset;

    private final double origin;
    private final double meanSize;

    private Jobs(
            DoubleBuffer times,
            double timeUnit,
            DoubleBuffer sizes,
            double sizeUnit,
            int @Nullable [] ids,
            int offset) {
        this.times = times;
        this.timeUnit = timeUnit;
        this.sizes = sizes;
        this.sizeUnit = sizeUnit;
        this.ids = ids;
        this.offset = offset;
        origin = times.get(0);
        meanSize = sizeUnit
                * IntStream.range(0, sizes.limit())
                        .mapToDouble(sizes::get)
                        .average()
                        .orElseThrow();
    }

    /** The trace must show its units. If it has no sizes, they are 0. */
    public static Jobs of(Trace trace) {
        Trace.Source source = trace.source();
        double gap = trace.span() / (trace.jobs() - 1) * Objects.requireNonNull(source.timeUnit()).seconds;
        return trace.hasSizes()
                ? new Jobs(
                        trace.scaledTimes(),
                        gap,
                        trace.scaledSizes(),
                        trace.meanSize() * Objects.requireNonNull(source.sizeUnit()).seconds,
                        null,
                        0)
                : new Jobs(trace.scaledTimes(), gap, trace.scaledTimes(), 0, null, 0);
    }

    public static Jobs of(Traffic traffic, int version) {
        if (traffic instanceof Versions versions) {
            return versions.all().get(version);
        }
        Builder jobs = new Builder(traffic.jobs());
        traffic.play(version, jobs);
        return jobs.build();
    }

    /**
     * A binary search for the first index below {@code places} at which the test holds, or {@code places} if there is
     * none. The test must hold at all later indexes too.
     */
    private static int firstWhere(int places, IntPredicate test) {
        int low = 0;
        int high = places;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** The first job that arrives at that time or later, or the number of jobs if none does. */
    public int firstFrom(double time) {
        return firstWhere(jobs(), job -> arrival(job) >= time);
    }

    /** The jobs from one place up to another, on a clock that starts with the first of them. */
    public Jobs slice(int from, int to) {
        return new Jobs(
                times.slice(from, to - from), timeUnit, sizes.slice(from, to - from), sizeUnit, ids, offset + from);
    }

    /** The same arrivals with other sizes. The function is called for each place in turn. */
    public Jobs withSizes(IntToDoubleFunction sizeAt) {
        double[] others = new double[jobs()];
        Arrays.setAll(others, sizeAt);
        return new Jobs(times, timeUnit, DoubleBuffer.wrap(others).asReadOnlyBuffer(), 1, ids, offset);
    }

    public double arrival(int job) {
        return (times.get(job) - origin) * timeUnit;
    }

    /** From the job before to this one. */
    public double gapBefore(int job) {
        return arrival(job) - arrival(job - 1);
    }

    public double size(int job) {
        return sizes.get(job) * sizeUnit;
    }

    public int id(int job) {
        return ids == null ? offset + job : ids[offset + job];
    }

    @Override
    public int jobs() {
        return times.limit();
    }

    @Override
    public double span() {
        return arrival(jobs() - 1);
    }

    @Override
    public double meanSize() {
        return meanSize;
    }

    @Override
    public void play(int version, Sink sink) {
        playFrom(0, sink);
    }

    /** Plays the jobs so that the first arrives at the given time. */
    void playFrom(double start, Sink sink) {
        for (int job = 0, count = jobs(); job < count; job++) {
            sink.accept(start + arrival(job), size(job), id(job));
        }
    }

    /** The stretch of about so many seconds that has the most work in it. */
    public Jobs busiest(double seconds) {
        int from = 0;
        int to = 1;
        double work = 0;
        double most = 0;
        for (int first = 0, last = 0; last < jobs(); last++) {
            for (work += size(last); arrival(last) - arrival(first) > seconds; first++) {
                work -= size(first);
            }
            if (work > most) {
                most = work;
                from = first;
                to = last + 1;
            }
        }
        return slice(from, to);
    }

    public double[] arrivals() {
        return IntStream.range(0, jobs()).mapToDouble(this::arrival).toArray();
    }

    public double[] sizes() {
        return IntStream.range(0, jobs()).mapToDouble(this::size).toArray();
    }
}
