package dev.skua.live.run;

import dev.skua.experiment.HostStalls;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The stalls of one pass that the pool cannot have caused. Two things prove a stall: a gap between two clock readings
 * of a job with none of the pool's code between them, or a timed sleep of the harness that ended late.
 *
 * <p>A gap in the pool's code counts only if at least half of the threads have a proven stall at the same time, as when
 * the whole process was stopped.
 */
final class ProvenStalls {
    /** The most stalls, and the most gaps, that are kept. The result is not corrected for later ones. */
    private static final int MOST = 500_000;

    /** The threads of a stopped process resume together: their stalls end within this share of the stall's length. */
    private static final double ENDS_APART = 0.1;

    /**
     * One thread was stalled from {@code from} to {@code end}. It had been asleep since {@code asleepSince}, so the
     * stall may have begun that early without being noticed.
     */
    private record Stall(int thread, double asleepSince, double from, double end) {}

    private record Edge(double time, int change) {}

    private final List<Stall> proven = new ArrayList<>();
    private final List<Stall> gaps = new ArrayList<>();

    void add(int thread, double asleepSince, double from, double end) {
        if (proven.size() < MOST) {
            proven.add(new Stall(thread, asleepSince, from, end));
        }
    }

    /** Records a gap between two of a thread's clock readings, even if the pool's code ran in it. */
    void addGap(int thread, double from, double end) {
        if (gaps.size() < MOST) {
            gaps.add(new Stall(thread, from, from, end));
        }
    }

    HostStalls of(int threads, boolean hasSubmitter, boolean pausesWork) {
        NavigableMap<Double, Double> common = common(boundsOf(proven, threads));
        List<Stall> all = new ArrayList<>(proven);
        for (Stall gap : gaps) {
            // A common stall matches only if the overlap is over half of both it and the gap. Such a stall contains the
            // gap's midpoint, so one look-up finds it.
            Map.Entry<Double, Double> stall = common.floorEntry((gap.from + gap.end) / 2);
            if (stall != null) {
                double from = Math.max(gap.from, stall.getKey());
                double end = Math.min(gap.end, stall.getValue());
                double longer = Math.max(gap.end - gap.from, stall.getValue() - stall.getKey());
                if (end - from > longer / 2 && Math.abs(gap.end - stall.getValue()) <= ENDS_APART * longer) {
                    all.add(new Stall(gap.thread, from, from, end));
                }
            }
        }
        return new HostStalls(boundsOf(all, threads), hasSubmitter, pausesWork);
    }

    /**
     * For each thread, the start and the end of each of its stalls. The stall of a thread that woke late is taken to have
     * begun when the stalls of others that overlap it did.
     */
    private static double[][] boundsOf(List<Stall> stalls, int threads) {
        stalls.sort(Comparator.comparingDouble(Stall::from));
        List<Deque<Double>> bounds =
                Stream.<Deque<Double>>generate(ArrayDeque::new).limit(threads).toList();
        double overlapStart = 0;
        double overlapEnd = Double.NEGATIVE_INFINITY;
        for (Stall stall : stalls) {
            overlapStart = stall.from > overlapEnd ? stall.from : overlapStart;
            overlapEnd = Math.max(overlapEnd, stall.end);
            double start = Math.max(stall.asleepSince, overlapStart);
            double end = stall.end;
            Deque<Double> own = bounds.get(stall.thread);
            while (!own.isEmpty() && own.getLast() >= start) {
                end = Math.max(end, own.removeLast());
                start = Math.min(start, own.removeLast());
            }
            own.add(start);
            own.add(end);
        }
        return bounds.stream()
                .map(own -> own.stream().mapToDouble(Double::doubleValue).toArray())
                .toArray(double[][]::new);
    }

    /** The periods in which at least half of the threads were stalled, as a map from start to end. */
    private static NavigableMap<Double, Double> common(double[][] bounds) {
        List<Edge> edges = new ArrayList<>();
        for (double[] own : bounds) {
            for (int i = 0; i < own.length; i++) {
                edges.add(new Edge(own[i], i % 2 == 0 ? 1 : -1));
            }
        }
        edges.sort(Comparator.comparingDouble(Edge::time).thenComparingInt(edge -> -edge.change));
        NavigableMap<Double, Double> stretches = new TreeMap<>();
        int half = (bounds.length + 1) / 2;
        int stalled = 0;
        double start = 0;
        for (Edge edge : edges) {
            stalled += edge.change;
            if (edge.change > 0 && stalled == half) {
                start = edge.time;
            } else if (edge.change < 0 && stalled == half - 1) {
                stretches.put(start, edge.time);
            }
        }
        return stretches;
    }
}
