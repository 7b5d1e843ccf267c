package dev.skua.planner.sizing;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.planner.replay.Cores;
import dev.skua.planner.replay.Limit;
import dev.skua.planner.traffic.Blocks;
import dev.skua.planner.traffic.Bursts;
import dev.skua.planner.traffic.Jobs;
import dev.skua.planner.traffic.Profile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Says in which ways a trace is too short to stand for its service, and how long a recording would do. */
public final class Shortfalls {
    /** A trace must span this many relaxation times of the queue; see {@link #relaxationTime}. */
    private static final double LEAST_RELAXATIONS = 20;

    /** With fewer jobs beyond a quantile, even the slowest of them is too often below the service's quantile. */
    private static final double LEAST_BEYOND = 3;

    /** A plan rests on at least so many bursts or long jobs, and twice as many are asked for. */
    private static final int LEAST_EVENTS = 5;

    /** With more workers to spare, a few long jobs hold up nobody. */
    private static final double SPARE_WORKERS = 4;

    /** A range is wide if it spans more than this share of the advice, and more than two workers. */
    private static final double WIDE = 0.25;

    /** A drift matters if two of its standard deviations are the work of this share of the pool, and of over one worker. */
    private static final double DRIFT_THAT_MATTERS = 0.1;

    private final Forecast forecast;
    private final Jobs sample;
    private final double meanSquare;

    /**
     * The effective number of long jobs: how many equal jobs would carry the sum of squared sizes. It is near 1 if one
     * job dominates that sum.
     */
    private final double longJobs;

    /** The forecast is of the sample with its growth. */
    public Shortfalls(Forecast forecast, Jobs sample) {
        this.forecast = forecast;
        this.sample = sample;
        double squares = 0;
        double fourthPowers = 0;
        for (int job = 0; job < sample.jobs(); job++) {
            double square = sample.size(job) * sample.size(job);
            squares += square;
            fourthPowers += square * square;
        }
        meanSquare = squares / sample.jobs();
        longJobs = squares * squares / fourthPowers;
    }

    /** The ways in which the trace is too short for a pool of this size, which must not be overloaded. */
    public List<Doubt> at(int workers) {
        List<Doubt> all = new ArrayList<>();
        double needed = LEAST_RELAXATIONS * relaxationTime(workers) / forecast.traffic.span();
        if (needed > 1) {
            all.add(new PlanDoubt.TraceTooShort(workers, longer(needed)));
        }
        double beyond = forecast.goals.leastTail() * sample.jobs();
        if (beyond < LEAST_BEYOND) {
            all.add(new PlanDoubt.TooFewTracedJobs(sample.jobs(), longer(2 * LEAST_BEYOND / beyond)));
        }
        int bursts = Math.min(new Blocks(sample).count(), Bursts.countIn(sample).orElse(Integer.MAX_VALUE));
        if (bursts < LEAST_EVENTS) {
            all.add(new PlanDoubt.FewBusyStretches(bursts, longer(2.0 * LEAST_EVENTS / bursts)));
        }
        Profile.driftsIn(sample).stream()
                .filter(drift -> 2 * drift.share() * forecast.offered() > Math.max(1, DRIFT_THAT_MATTERS * workers))
                .max(Comparator.comparingDouble(Profile.Drift::shortfall))
                .ifPresent(drift -> all.add(new PlanDoubt.SlowDrift(drift.share(), longer(2 * drift.shortfall()))));
        if (longJobs < LEAST_EVENTS
                && (forecast.design.forJobs(workers) - forecast.offered() < SPARE_WORKERS
                        || !forecast.design.sharesAll()
                        || hasGoalForMean())) {
            all.add(new PlanDoubt.FewLongJobs(longer(2 * LEAST_EVENTS / longJobs)));
        }
        return all;
    }

    private boolean hasGoalForMean() {
        return forecast.goals.all().stream().anyMatch(goal -> goal.metric() == Goal.Metric.MEAN);
    }

    /**
     * The time that an empty pool takes to fill, plus the time until its backlog no longer depends on its earlier
     * state. The second is that of reflected Brownian motion: the variance of the work that arrives in a second, over
     * the square of the spare capacity.
     */
    private double relaxationTime(int workers) {
        double spare = forecast.design.forJobs(workers) - forecast.busy(workers);
        for (Limit limit : forecast.design.limits()) {
            spare = Math.min(spare, (limit.size() - forecast.offeredTo(limit)) / limit.share());
        }
        Cores cores = forecast.design.cores();
        if (cores != null) {
            spare = Math.min(spare, (cores.count() - forecast.offeredToCores()) / cores.cpuShare());
        }
        double rate = forecast.traffic.rate() * forecast.design.replicas().busiestShare;
        return meanSquare / sample.meanSize() + rate * meanSquare / (spare * spare);
    }

    /** Why the resamples give no advice that can be acted on, if they do not. */
    public Optional<Doubt> of(Resampling resampling) {
        PlanFigures.Range range = resampling.range();
        double width = (range.most() - range.least()) / Math.max(2, WIDE * resampling.advised());
        if (resampling.isOftenOutOfReach()) {
            return Optional.of(new PlanDoubt.MayBeOutOfReach(longer(4)));
        }
        // A range narrows with the square root of the length.
        return width > 1
                ? Optional.of(new PlanDoubt.WideRange(range.least(), range.most(), longer(2 * width * width)))
                : Optional.empty();
    }

    private PlanDoubt.Longer longer(double times) {
        long whole = (long) Math.max(2, Math.ceil(times));
        return new PlanDoubt.Longer(whole, whole * sample.span());
    }
}
