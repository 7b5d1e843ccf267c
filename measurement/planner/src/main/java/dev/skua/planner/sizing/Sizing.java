package dev.skua.planner.sizing;

import dev.skua.experiment.result.PlanFigures;
import dev.skua.planner.replay.Cores;
import dev.skua.planner.traffic.DrawnTraffic;
import dev.skua.planner.traffic.Traffic;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How some sizes of pool fare, under the planned traffic and under less and more. */
public final class Sizing {
    private static final double LEAST_MULTIPLE = 0.01;

    /** The most traffic that a pool can serve within the goals is found to within this factor. */
    private static final double FINEST = 1.01;

    /** The sizes around the answer are this far apart, as a share of it. */
    private static final double STEP = 0.08;

    /** A trace with more jobs gets fewer sizes and points, since each takes several replays. */
    private static final int MANY_JOBS = 2_000_000;

    private static final int POINTS = 8;
    private static final int FEW_POINTS = 2;

    /** The curve against traffic goes so far beyond what the pool bears, but no further than this load. */
    private static final double BEYOND = 1.25;

    private static final double HIGHEST_LOAD = 0.98;

    private final Forecast forecast;
    private final DoubleFunction<Traffic> multiples;
    private final double mostMultiple;
    private final boolean isBrief;

    /** The function gives a multiple of the forecast's traffic, up to {@code mostMultiple}. */
    public Sizing(Forecast forecast, DoubleFunction<Traffic> multiples, double mostMultiple) {
        this.forecast = forecast;
        this.multiples = multiples;
        this.mostMultiple = mostMultiple;
        isBrief = forecast.traffic.jobs() > MANY_JOBS && !(forecast.traffic instanceof DrawnTraffic);
    }

    private Forecast at(double multiple) {
        return multiple == 1 ? forecast : forecast.of(multiples.apply(multiple));
    }

    /** The answer, the sizes near it, and some others. */
    public List<PlanFigures.Size> around(int answer, IntStream others) {
        int step = Math.max(1, (int) Math.round(STEP * answer));
        IntStream near = isBrief
                ? IntStream.of(answer - 1, answer)
                : IntStream.of(answer - 2 * step, answer - step, answer - 1, answer, answer + step, answer + 2 * step);
        return IntStream.concat(near, others)
                .filter(workers ->
                        workers >= forecast.design.leastWorkers() && workers <= forecast.design.mostWorkers())
                .distinct()
                .sorted()
                .boxed()
                .toList()
                .parallelStream()
                .map(this::size)
                .toList();
    }

    private PlanFigures.Size size(int workers) {
        boolean meets = forecast.meets(workers);
        return new PlanFigures.Size(
                workers,
                forecast.offered() / forecast.design.forJobs(workers),
                meets,
                forecast.overloads(workers) ? null : forecast.response(workers),
                bears(workers, meets));
    }

    /** The multiple of the traffic that would keep all the workers busy, or all the cores, or all of a limit. */
    private double fullAt(int workers) {
        Cores cores = forecast.design.cores();
        return forecast.design.limits().stream()
                .mapToDouble(limit -> 1 / forecast.load(limit))
                .reduce(
                        Math.min(
                                forecast.design.forJobs(workers) / forecast.offered(),
                                cores == null ? Double.MAX_VALUE : cores.count() / forecast.offeredToCores()),
                        Math::min);
    }

    private double bears(int workers, boolean meets) {
        double full = Math.min(mostMultiple, fullAt(workers));
        double low = meets ? 1 : Math.min(1, full);
        double high = meets ? full : low;
        // The answer is mostly near 1, so the steps start small.
        double step = FINEST;
        for (boolean found = meets; !found; found = at(low).meets(workers)) {
            high = low;
            low /= step;
            step = longer(step);
            if (low < LEAST_MULTIPLE) {
                return 0;
            }
        }
        while (high > FINEST * low) {
            double middle = Math.min(step * low, Math.sqrt(low * high));
            step = longer(step);
            if (at(middle).meets(workers)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static double longer(double step) {
        return Math.min(2, step * step * step);
    }

    /** The responses on one size against the traffic; empty if that size is overloaded. */
    public List<PlanFigures.Point> traffic(PlanFigures.Size size) {
        if (size.response() == null) {
            return List.of();
        }
        double limit = Math.min(mostMultiple, HIGHEST_LOAD * fullAt(size.workers()));
        double most = Math.max(1, Math.min(BEYOND * size.bears(), limit));
        int points = isBrief ? FEW_POINTS : POINTS;
        // The points lie closer together at high traffic, where the curve bends.
        return DoubleStream.concat(
                        IntStream.rangeClosed(1, points)
                                .mapToDouble(point -> most * Math.pow((double) point / points, 0.6)),
                        DoubleStream.of(1))
                .sorted()
                .distinct()
                .boxed()
                .toList()
                .parallelStream()
                .map(multiple -> new PlanFigures.Point(
                        multiple, multiple == 1 ? size.response() : at(multiple).response(size.workers())))
                .toList();
    }
}
