package dev.skua.live.run;

import dev.skua.experiment.HostStalls;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * The stalls of one pass that the pool cannot have caused: a gap between two clock readings of a job with none of the
 * pool's code between them, or a timed sleep of the harness that ended late.
 */
final class ProvenStalls {
    /** Later ones are not kept, and so stay in the result. */
    private static final int MOST = 500_000;

    /**
     * One thread was stalled from {@code from} to {@code end}, and would not have noticed a stall that began as early as
     * {@code asleepSince}.
     */
    private record Stall(int thread, double asleepSince, double from, double end) {}

    private final List<Stall> all = new ArrayList<>();

    void add(int thread, double asleepSince, double from, double end) {
        if (all.size() < MOST) {
            all.add(new Stall(thread, asleepSince, from, end));
        }
    }

    /** The stall of a thread that woke late is taken to have begun when the stalls of others that overlap it did. */
    HostStalls of(int threads, boolean hasSubmitter, boolean pausesWork) {
        all.sort(Comparator.comparingDouble(Stall::from));
        List<Deque<Double>> bounds =
                Stream.<Deque<Double>>generate(ArrayDeque::new).limit(threads).toList();
        double overlapStart = 0;
        double overlapEnd = Double.NEGATIVE_INFINITY;
        for (Stall stall : all) {
            overlapStart = stall.from > overlapEnd ? stall.from : overlapStart;
            overlapEnd = Math.max(overlapEnd, stall.end);
            double start = Math.max(stall.asleepSince, overlapStart);
            Deque<Double> own = bounds.get(stall.thread);
            if (!own.isEmpty() && own.getLast() >= start) {
                own.removeLast();
            } else {
                own.add(start);
            }
            own.add(stall.end);
        }
        return new HostStalls(
                bounds.stream()
                        .map(own ->
                                own.stream().mapToDouble(Double::doubleValue).toArray())
                        .toArray(double[][]::new),
                hasSubmitter,
                pausesWork);
    }
}
