package dev.skua.experiment.stats;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.SampleDoubt;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import dev.skua.workloads.Workload;
import java.util.List;
import java.util.Optional;

/**
 * Compares the sizes and arrivals that a run has drawn with the known moments of their laws. A run that has not yet met
 * its share of long jobs, or of bursts, has a narrow interval around a wrong mean, and cannot tell that from its
 * responses. But the same method then gives a wrong interval for the sizes or the rate too, and there the truth is
 * known.
 */
public final class Draws {
    /**
     * How far a drawn mean may be from the true one, in half-widths. A sound run strays further about once in sixty
     * times, and then only goes on for longer.
     */
    private static final double MOST_DEVIATION = 1.25;

    /** A deviation is let pass if it could move the mean response by no more than this part of its half-width. */
    private static final double HARMLESS = 0.1;

    /**
     * How many times wider the sizes' relative interval may be than the responses'. Responses vary at least about as
     * much as the sizes in them, so a greater ratio means that long jobs have yet to end.
     */
    private static final double MOST_SPREAD = 3;

    /** With less spare capacity than this many workers', a few long jobs at once overload the rest. */
    private static final double SPARE_WORKERS = 4;

    /**
     * The longest queue that counts as short. A bound on the queue behind a long job helps only if runs meet many jobs
     * that are longer than this.
     */
    private static final int SHORT_QUEUE = 50;

    /**
     * The fewest bursts that a run must span. Bursts that bring too few jobs to show in the rate may still hold most of
     * the wait.
     */
    private static final int LEAST_BURSTS = 100;

    private final QueueingSystem system;
    private final int workers;
    private final int copies;
    private final TimeSeries sizes;
    private final TimeSeries squares;

    public Draws(QueueingSystem system, int workers) {
        this(system, workers, 1, new TimeSeries(0), new TimeSeries(0));
    }

    private Draws(QueueingSystem system, int workers, int copies, TimeSeries sizes, TimeSeries squares) {
        this.system = system;
        this.workers = workers;
        this.copies = copies;
        this.sizes = sizes;
        this.squares = squares;
    }

    /**
     * Records a job that came from outside, admitted or not. {@code when} is its time, or the number of its
     * replication.
     */
    public void record(double when, double size) {
        sizes.record(when, size);
        squares.record(when, size * size);
    }

    public static Draws pool(List<Draws> parts, double end) {
        return new Draws(
                parts.get(0).system,
                parts.get(0).workers,
                parts.size(),
                TimeSeries.pool(parts.stream().map(part -> part.sizes).toList(), end, false),
                TimeSeries.pool(parts.stream().map(part -> part.squares).toList(), end, false));
    }

    /** Whether a long job delays a bounded number of others. If not, the wait grows with the square of a size. */
    private boolean relievesQueues() {
        StealRules rules = system.rules();
        double slowestProbe = rules.groups().stream()
                .flatMap(group -> group.probeRate().stream())
                .reduce(Double.MAX_VALUE, Math::min);
        boolean tries = rules.onEmpty() || rules.lowWater() > 0 || rules.isEager() || slowestProbe * SHORT_QUEUE >= 1;
        boolean keepsUp = (rules.isEager() || rules.take().fraction() > 0)
                && rules.threshold() + rules.transferDelay() <= SHORT_QUEUE;
        boolean hasHelpers = system.stability().isConnected() && workers * (1 - system.utilisation()) >= SPARE_WORKERS;
        return system.onlyDrains()
                || rules.capacity() <= SHORT_QUEUE
                || (!rules.movesChildren() && rules.steals() && tries && keepsUp && hasHelpers);
    }

    /** Why no run, however long, gives an interval that can be trusted, if none does. */
    public Optional<Doubt> flaw() {
        Workload workload = system.workload();
        if (workload.service() instanceof ServiceLaw.Pareto pareto) {
            boolean alone = workers == 1 || system.movesNothing();
            if (pareto.shape() <= 2
                    && alone
                    && system.rules().capacity() == StealRules.UNBOUNDED
                    && !system.isFinite()) {
                return Optional.of(new SampleDoubt.InfiniteMean(pareto));
            } else if (pareto.shape() <= (relievesQueues() ? 2 : 4)) {
                return Optional.of(new SampleDoubt.HeavyTail(pareto));
            }
        }
        return Double.isFinite(workload.gaps().dispersion()) || system.onlyDrains()
                ? Optional.empty()
                : Optional.of(new SampleDoubt.HeavyGaps(workload.gaps()));
    }

    /**
     * Why the sizes and arrivals drawn in the stretch that {@code responses} covers are not typical of their laws, if
     * so.
     */
    public Optional<Doubt> doubt(Summary responses) {
        Workload workload = system.workload();
        Trace trace = workload.trace();
        if (flaw().isPresent() || (trace != null && trace.hasSizes())) {
            return Optional.empty();
        }
        boolean whole = !system.rules().movesChildren();
        double mean = whole ? workload.meanWork() : 1;
        double square = whole ? workload.workSecondMoment() : workload.service().secondMoment();
        double load = Math.min(system.utilisation(), 0.99);
        BatchMeans response = responses.batches();
        double harmless = HARMLESS * response.halfWidth() / response.mean() * (1 - load);
        // The mean wait by the Pollaczek-Khinchine formula, which overstates it wherever workers share jobs.
        double wait = load * square / mean / (2 * (1 - load));
        boolean showsSizes =
                system.rules().transferDelay() == 0 && system.rules().capacity() == StealRules.UNBOUNDED;
        double from = responses.start();
        double to = responses.end();
        Optional<BatchMeans> drawn = sizes.summarize(from, to).map(Summary::batches);
        return fewBursts(to - from)
                .or(() -> deviation("mean size", drawn, mean, harmless))
                .or(() -> drawn.filter(seen -> showsSizes
                                && seen.halfWidth() / mean
                                        > MOST_SPREAD * response.halfWidth() / response.mean() + 1e-9)
                        .map(seen -> SampleDoubt.Plain.LONG_JOBS_PENDING))
                .or(() -> relievesQueues()
                        ? Optional.empty()
                        : deviation(
                                "mean square of the sizes",
                                squares.summarize(from, to).map(Summary::batches),
                                square,
                                harmless * (mean + wait) / wait))
                .or(() -> system.isFinite()
                        ? Optional.empty()
                        : deviation(
                                "rate of arrivals", sizes.rate(from, to), copies * system.jobRate(workers), harmless));
    }

    private Optional<Doubt> fewBursts(double span) {
        Workload workload = system.workload();
        if (system.isFinite()
                || !(workload.gaps() instanceof GapLaw.Bursty bursty)
                || bursty.dispersion() < 1 + HARMLESS) {
            return Optional.empty();
        }
        double bursts = copies * system.jobRate(workers) / workload.batch() * span * bursty.share() / bursty.length();
        return bursts < LEAST_BURSTS ? Optional.of(new SampleDoubt.FewBursts(bursts)) : Optional.empty();
    }

    private static Optional<Doubt> deviation(String figure, Optional<BatchMeans> drawn, double known, double harmless) {
        return drawn.filter(seen ->
                        Math.abs(seen.mean() - known) > MOST_DEVIATION * seen.halfWidth() + (harmless + 1e-9) * known)
                .map(seen -> new SampleDoubt.RareEventsMissed(figure, seen.mean() / known));
    }
}
