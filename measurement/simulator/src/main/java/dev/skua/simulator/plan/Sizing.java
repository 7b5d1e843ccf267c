package dev.skua.simulator.plan;

import dev.skua.experiment.result.PlanFigures;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Searches a forecast: for the least pool that meets the goals, and for the most traffic that a pool bears. */
final class Sizing {
    /** As many as a scheduler takes. */
    static final int MOST_WORKERS = 32_767;

    private static final double LEAST_MULTIPLE = 0.01;

    /** Traffic is found to within this factor. */
    private static final double FINEST = 1.01;

    /** The sizes around the answer are this far apart, as a share of it. */
    private static final double STEP = 0.08;

    private static final int POINTS = 8;

    /** The curve against traffic goes so far beyond what the pool bears, but no further than this load. */
    private static final double BEYOND = 1.25;

    private static final double HIGHEST_LOAD = 0.98;

    private final Forecast forecast;

    Sizing(Forecast forecast) {
        this.forecast = forecast;
    }

    /** Empty if not even the most workers do. */
    OptionalInt least() {
        int failing = (int) Math.min(MOST_WORKERS, forecast.load(1, 1));
        int meeting = failing;
        for (int step = 1 + (int) Math.sqrt(failing) / 2; ; step *= 2) {
            if (meeting == MOST_WORKERS) {
                return OptionalInt.empty();
            }
            failing = meeting;
            meeting = Math.min(MOST_WORKERS, failing + step);
            if (forecast.meets(meeting, 1)) {
                break;
            }
        }
        while (meeting - failing > 1) {
            int middle = (failing + meeting) / 2;
            if (forecast.meets(middle, 1)) {
                meeting = middle;
            } else {
                failing = middle;
            }
        }
        return OptionalInt.of(meeting);
    }

    List<PlanFigures.Size> around(int answer) {
        int step = Math.max(1, (int) Math.round(STEP * answer));
        return IntStream.of(answer - 2 * step, answer - step, answer - 1, answer, answer + step, answer + 2 * step)
                .filter(workers -> workers >= 1 && workers <= MOST_WORKERS)
                .distinct()
                .boxed()
                .toList()
                .parallelStream()
                .map(this::size)
                .toList();
    }

    private PlanFigures.Size size(int workers) {
        double load = forecast.load(workers, 1);
        boolean meets = forecast.meets(workers, 1);
        return new PlanFigures.Size(
                workers, load, meets, load < 1 ? forecast.response(workers, 1) : null, bears(workers, meets));
    }

    private double bears(int workers, boolean meets) {
        double full = 1 / forecast.load(workers, 1);
        double low = meets ? 1 : Math.min(1, full);
        double high = meets ? full : low;
        for (boolean found = meets; !found; found = forecast.meets(workers, low)) {
            high = low;
            low /= 2;
            if (low < LEAST_MULTIPLE) {
                return 0;
            }
        }
        while (high > FINEST * low) {
            double middle = Math.sqrt(low * high);
            if (forecast.meets(workers, middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    List<PlanFigures.Point> traffic(PlanFigures.Size size) {
        double most = Math.max(1, Math.min(BEYOND * size.bears(), HIGHEST_LOAD / size.load()));
        // Closer where the curve bends.
        return DoubleStream.concat(
                        IntStream.rangeClosed(1, POINTS)
                                .mapToDouble(point -> most * Math.pow((double) point / POINTS, 0.6)),
                        DoubleStream.of(1))
                .sorted()
                .distinct()
                .boxed()
                .toList()
                .parallelStream()
                .map(multiple -> new PlanFigures.Point(multiple, forecast.response(size.workers(), multiple)))
                .toList();
    }
}
