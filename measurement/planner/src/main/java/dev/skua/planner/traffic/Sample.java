package dev.skua.planner.traffic;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import dev.skua.workloads.files.TraceOptions;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The jobs of a trace as a sample of a service: cut to the chosen stretch, with the log's flaws mended, and before any
 * growth.
 */
public final class Sample {
    /** A gap sets the jobs beyond it apart if it is this share of the span, and so many mean gaps. */
    private static final double STRAY_GAP_SHARE = 0.1;

    private static final double STRAY_GAPS = 30;

    /** No more than one job in so many is a stray at each end. */
    private static final int STRAYS_ONE_IN = 100;

    /** More jobs than this may be a burst that decides a goal. */
    private static final int MOST_STRAYS = 10;

    public final Versions jobs;
    public final Clock clock;

    /** Each arrival was moved to a random time within so long after its stamp. */
    public final double spread;

    /** When the first job of the sample arrives, counted from the first of the trace. */
    public final double start;

    /** The jobs at the ends that lie far from all others, and are left out. They would make the load look low. */
    public final int strays;

    /** Whether the pool of {@code served-by} is too small to have served these jobs. */
    public final boolean isOfLargerPool;

    private final Jobs whole;
    private final int from;
    private final int to;

    /** The jobs are the trace's, as read or as a recording gives them. */
    public Sample(Scenario scenario, Trace trace, Jobs whole) {
        this.whole = whole;
        clock = Clock.of(whole, scenario.find(TraceKeys.STAMPS).equals(Optional.of(TraceOptions.Stamps.END)));
        spread = scenario.isGiven(PlanKeys.SPREAD)
                ? scenario.seconds(PlanKeys.SPREAD)
                : trace.source().isKnownFormat() && clock.step() >= 1 ? 1 : 0;
        // Rounding must not move a job that arrives exactly at a border to its other side.
        int first = scenario.isGiven(PlanKeys.FROM) ? whole.firstFrom(scenario.seconds(PlanKeys.FROM) - 1e-9) : 0;
        int end = scenario.isGiven(PlanKeys.TO) ? whole.firstFrom(scenario.seconds(PlanKeys.TO) - 1e-9) : whole.jobs();
        if (end - first < 2 || whole.arrival(end - 1) == whole.arrival(first)) {
            throw new BadInputException(
                    "--from and --to leave fewer than two arrival times; they count from the trace's first job, and the trace spans "
                            + Words.span(whole.span()));
        }
        int edge = Math.max(1, Math.min(MOST_STRAYS, (end - first) / STRAYS_ONE_IN));
        double core = end - first < 2 * STRAY_GAPS ? 0 : whole.arrival(end - 1 - edge) - whole.arrival(first + edge);
        double wide = Math.max(STRAY_GAP_SHARE, STRAY_GAPS / (end - first)) * core;
        IntPredicate followsLull = job -> core > 0 && whole.gapBefore(job) > wide;
        from = IntStream.rangeClosed(first + 1, first + edge)
                .filter(followsLull)
                .max()
                .orElse(first);
        to = IntStream.range(end - edge, end).filter(followsLull).min().orElse(end);
        strays = end - first - (to - from);
        start = whole.arrival(from);

        Jobs served = whole;
        boolean needsMore = false;
        if (scenario.isGiven(PlanKeys.SERVED_BY)) {
            LoggedWaits waits = new LoggedWaits(whole, scenario.get(PlanKeys.SERVED_BY), clock);
            served = waits.jobs;
            needsMore = waits.needsMoreWorkers();
        }
        isOfLargerPool = needsMore;
        jobs = versions(scenario, served.slice(from, to), trace.hasSizes());
    }

    private Versions versions(Scenario scenario, Jobs cut, boolean hasSizes) {
        int count = hasSizes && spread == 0 ? 1 : Versions.neededFor(cut.jobs());
        return new Versions(IntStream.range(0, count)
                .mapToObj(version -> {
                    Randomness random = new Randomness(scenario.get(Keys.SEED), version);
                    return spreadOver(spread, hasSizes ? cut : withDrawnSizes(scenario, cut, random), random);
                })
                .toList());
    }

    private static Jobs withDrawnSizes(Scenario scenario, Jobs jobs, RandomGenerator random) {
        double mean = scenario.seconds(PlanKeys.MEAN_SERVICE);
        ServiceLaw law = scenario.get(Keys.SERVICE);
        return jobs.withSizes(job -> mean * law.sample(random));
    }

    private static Jobs spreadOver(double step, Jobs jobs, RandomGenerator random) {
        if (step == 0) {
            return jobs;
        }
        Jobs.Builder moved = new Jobs.Builder(jobs.jobs());
        jobs.play(0, (arrival, size, id) -> moved.accept(arrival + step * random.nextDouble(), size, id));
        return moved.build();
    }

    /** The sample as it would be if its ties came from the clock's step. */
    public Versions spreadOverClockStep(RandomGenerator random) {
        return new Versions(IntStream.range(0, Versions.neededFor(jobs.jobs()))
                .mapToObj(version -> spreadOver(clock.step(), jobs.all().get(version % jobs.versions()), random))
                .toList());
    }

    /** The first version. */
    public Jobs first() {
        return jobs.all().get(0);
    }

    /** The jobs of the chosen stretch, with the trace's own times and sizes. */
    public Jobs asGiven() {
        return whole.slice(from, to);
    }
}
