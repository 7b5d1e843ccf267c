package dev.skua.experiment.plan;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import dev.skua.workloads.files.TraceOptions;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** The jobs of a trace. A short one is played many times over, so that whatever is left to chance averages out. */
public final class TracedTraffic implements Traffic {
    private static final int JOBS_IN_ALL = 200_000;
    private static final int MOST_PASSES = 2000;

    /** By pass. Passes share an array where nothing in it is drawn. */
    private final double[][] arrivals;

    private final double[][] sizes;
    private final double meanSize;

    private TracedTraffic(double[][] arrivals, double[][] sizes, double meanSize) {
        this.arrivals = arrivals;
        this.sizes = sizes;
        this.meanSize = meanSize;
    }

    /** Takes over the arrays, of which the first is sorted. */
    public static TracedTraffic of(double[] arrivals, double[] sizes) {
        int passes = passesFor(arrivals.length);
        return new TracedTraffic(
                repeated(arrivals, passes),
                repeated(sizes, passes),
                Arrays.stream(sizes).average().orElseThrow());
    }

    /** A recording's jobs just as they were. */
    public static TracedTraffic asRecorded(Trace trace) {
        return of(times(trace), sizes(trace));
    }

    static TracedTraffic of(Scenario scenario, Trace trace) {
        int passes = passesFor(trace.jobs());
        double[] times = times(trace);
        double[] own = trace.hasSizes() ? sizes(trace) : null;
        double meanSize =
                own != null ? Arrays.stream(own).average().orElseThrow() : scenario.seconds(PlanKeys.MEAN_SERVICE);
        double spread = spread(scenario, trace);
        double growth = scenario.get(PlanKeys.GROWTH);
        ServiceLaw law = scenario.get(Keys.SERVICE);
        double[][] arrivals =
                repeated(Arrays.stream(times).map(time -> time / growth).toArray(), passes);
        double[][] sizes = new double[passes][];
        for (int pass = 0; pass < passes; pass++) {
            Randomness random = new Randomness(scenario.get(Keys.SEED), pass);
            sizes[pass] = own != null
                    ? own
                    : DoubleStream.generate(() -> meanSize * law.sample(random))
                            .limit(times.length)
                            .toArray();
            if (spread > 0) {
                arrivals[pass] = Arrays.stream(times)
                        .map(time -> (time + spread * random.nextDouble()) / growth)
                        .toArray();
                sizes[pass] = sizes[pass].clone();
                MathArrays.sortInPlace(arrivals[pass], sizes[pass]);
            }
        }
        return new TracedTraffic(arrivals, sizes, meanSize);
    }

    /** In seconds. An access log's usual stamp is cut to the second, so its jobs did not really come in bursts. */
    public static double spread(Scenario scenario, Trace trace) {
        if (scenario.isGiven(PlanKeys.SPREAD) || !trace.source().isAccessLog()) {
            return scenario.isGiven(PlanKeys.SPREAD) ? scenario.seconds(PlanKeys.SPREAD) : 0;
        }
        double[] stamps = scenario.find(TraceKeys.STAMPS).equals(Optional.of(TraceOptions.Stamps.END))
                ? MathArrays.ebeAdd(times(trace), sizes(trace))
                : times(trace);
        return Arrays.stream(stamps).allMatch(stamp -> Math.abs(Math.IEEEremainder(stamp - stamps[0], 1)) < 1e-6)
                ? 1
                : 0;
    }

    private static double[] times(Trace trace) {
        double gap = trace.span()
                / (trace.jobs() - 1)
                * Objects.requireNonNull(trace.source().timeUnit()).seconds;
        return IntStream.range(0, trace.jobs())
                .mapToDouble(job -> gap * trace.time(job))
                .toArray();
    }

    private static double[] sizes(Trace trace) {
        double mean = trace.meanSize() * Objects.requireNonNull(trace.source().sizeUnit()).seconds;
        return IntStream.range(0, trace.jobs())
                .mapToDouble(job -> mean * trace.size(job))
                .toArray();
    }

    private static int passesFor(int jobs) {
        return Math.max(1, Math.min(MOST_PASSES, JOBS_IN_ALL / jobs));
    }

    private static double[][] repeated(double[] values, int passes) {
        return Collections.nCopies(passes, values).toArray(double[][]::new);
    }

    /** Those of one pass. */
    public int jobs() {
        return arrivals[0].length;
    }

    public double span() {
        return arrivals[0][jobs() - 1] - arrivals[0][0];
    }

    /** Whether the passes differ. */
    public boolean isDrawn() {
        return !Arrays.equals(arrivals[0], arrivals[passes() - 1]) || !Arrays.equals(sizes[0], sizes[passes() - 1]);
    }

    /** The first pass. */
    public Trace toTrace() {
        return new Trace(arrivals[0].clone(), sizes[0].clone());
    }

    @Override
    public double rate() {
        return (jobs() - 1) / span();
    }

    @Override
    public double meanSize() {
        return meanSize;
    }

    @Override
    public int passes() {
        return arrivals.length;
    }

    @Override
    public void play(int pass, Sink sink) {
        double[] times = arrivals[pass];
        double[] work = sizes[pass];
        for (int job = 0; job < times.length; job++) {
            sink.accept(times[job], work[job]);
        }
    }

    @Override
    public TracedTraffic busiest(double seconds) {
        double[] times = arrivals[0];
        int from = 0;
        int to = 1;
        double work = 0;
        double most = 0;
        for (int first = 0, last = 0; last < times.length; last++) {
            for (work += sizes[0][last]; times[last] - times[first] > seconds; first++) {
                work -= sizes[0][first];
            }
            if (work > most) {
                most = work;
                from = first;
                to = last + 1;
            }
        }
        return of(Arrays.copyOfRange(times, from, to), Arrays.copyOfRange(sizes[0], from, to));
    }
}
