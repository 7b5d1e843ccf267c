package dev.skua.planner.sizing;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.planner.question.Goals;
import dev.skua.planner.replay.Cores;
import dev.skua.planner.replay.Design;
import dev.skua.planner.replay.Limit;
import dev.skua.planner.replay.Pool;
import dev.skua.planner.traffic.DrawnTraffic;
import dev.skua.planner.traffic.Traffic;
import dev.skua.planner.traffic.Versions;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The responses to some traffic on one kind of pool, at any size. Threads may share it. */
public final class Forecast {
    enum Outcome {
        MET,
        MISSED,
        /** Missed for a reason that more workers do not mend. */
        OUT_OF_REACH
    }

    /** The part of a steady stream that is left out, since the pool starts empty. */
    static final double WARM_UP = 0.1;

    /** As a share of the mean size, so that no response overflows a histogram. */
    private static final double FINEST_UNIT = 1e-7;

    public final Traffic traffic;
    public final Design design;
    public final Goals goals;

    /** The unit of histograms. A few huge jobs make the mean size too coarse for the rest. */
    final double unit;

    private final Deadline deadline;
    private final int firstPass;
    private final int passes;

    /** Takes as many passes over the traffic as it needs for chance to average out. */
    public Forecast(Traffic traffic, Design design, Goals goals, Deadline deadline) {
        this(
                traffic,
                design,
                goals,
                deadline,
                0,
                design.isRandom() ? Versions.neededFor(traffic.jobs()) : traffic.versions());
    }

    private Forecast(Traffic traffic, Design design, Goals goals, Deadline deadline, int firstPass, int passes) {
        this.traffic = traffic;
        this.design = design;
        this.goals = goals;
        this.deadline = deadline;
        this.firstPass = firstPass;
        this.passes = passes;
        double meanSize = traffic.meanSize();
        double least =
                goals.all().stream().mapToDouble(goal -> goal.millis() / 1e3).reduce(meanSize, Math::min);
        unit = Math.max(least, FINEST_UNIT * meanSize);
    }

    public Forecast of(Traffic other) {
        return new Forecast(other, design, goals, deadline);
    }

    /** A forecast for other traffic that replays only the given pass. */
    Forecast ofPass(Traffic other, int pass) {
        return new Forecast(other, design, goals, deadline, pass, 1);
    }

    public Forecast withLimit(int limit, int size) {
        return new Forecast(traffic, design.withLimit(limit, size), goals, deadline, firstPass, passes);
    }

    /** Whether Erlang's formula stands in for the simulation. */
    public boolean isExact() {
        return traffic instanceof DrawnTraffic stream
                && stream.isMemoryless()
                && design.isIdeal()
                && design.replicas().keepsPoisson();
    }

    /** How many workers of the busiest replica the jobs keep busy on average. A shared queue's cost is work like any other. */
    public double offered() {
        return design.replicas().busiestShare * (traffic.offered() + traffic.rate() * design.leastWait());
    }

    /** How many cores of the busiest replica the jobs keep busy on average; 0 if the cores play no part. */
    public double offeredToCores() {
        Cores cores = design.cores();
        return cores == null ? 0 : design.replicas().busiestShare * traffic.offered() * cores.cpuShare();
    }

    public boolean overloadsCores() {
        Cores cores = design.cores();
        return cores != null && offeredToCores() >= cores.count();
    }

    /** How many units of a limit, such as connections, the jobs of the busiest replica hold on average. */
    public double offeredTo(Limit limit) {
        return design.replicas().busiestShare * traffic.offered() * limit.share();
    }

    public double load(Limit limit) {
        return offeredTo(limit) / limit.size();
    }

    public Optional<Limit> overloadedLimit() {
        return design.limits().stream().filter(limit -> load(limit) >= 1).max(Comparator.comparingDouble(this::load));
    }

    private boolean overloadsResources() {
        return overloadsCores() || overloadedLimit().isPresent();
    }

    private boolean isTooSmall(int workers) {
        return offered() >= design.forJobs(workers) || workers < design.leastWorkers();
    }

    /** How many of so many workers are busy on average. Those that wait for a limit count, so that takes a replay. */
    public double busy(int workers) {
        if (design.limits().isEmpty() || isTooSmall(workers)) {
            return offered();
        }
        Tally tally = new Tally(goals.overall(), traffic, design);
        replay(workers, tally);
        return busy(tally);
    }

    private double busy(Tally tally) {
        return design.replicas().busiestShare * traffic.rate() * tally.meanTimeOnWorker();
    }

    /**
     * Whether the pool, its cores or a limit has a load of 1 or more, or the pool is too small to start. Such a pool
     * meets no goal, though a short trace may end before that shows.
     */
    public boolean overloads(int workers) {
        return isTooSmall(workers) || overloadsResources() || busy(workers) >= design.forJobs(workers);
    }

    Outcome judge(int workers) {
        if (overloadsResources()) {
            return Outcome.OUT_OF_REACH;
        } else if (isTooSmall(workers)) {
            return Outcome.MISSED;
        } else if (isExact()) {
            Latency exact = response(workers);
            return goals.all().stream().allMatch(goal -> goal.isMetBy(exact)) ? Outcome.MET : Outcome.MISSED;
        }
        Tally tally = new Tally(goals, traffic, design);
        double jobs = (double) passes * traffic.jobs();
        try {
            replay(
                    workers,
                    goals.hasWindows()
                            ? tally
                            : (arrival, wait, response, size) -> {
                                tally.accept(arrival, wait, response, size);
                                if (tally.isSureToMiss(jobs)) {
                                    throw new SureMiss();
                                }
                            });
        } catch (SureMiss e) {
            return Outcome.MISSED;
        }
        return !design.limits().isEmpty() && busy(tally) >= design.forJobs(workers) ? Outcome.MISSED : tally.outcome();
    }

    /** Ends a replay early. */
    private static final class SureMiss extends RuntimeException {
        private static final long serialVersionUID = 1;

        SureMiss() {
            super(null, null, false, false);
        }
    }

    public boolean meets(int workers) {
        return judge(workers) == Outcome.MET;
    }

    private Tally tallyOfRunTimes() {
        Tally tally = new Tally(goals, traffic, design);
        replayAlone(tally);
        return tally;
    }

    /** A goal that the jobs would miss if none waited, if that is so in every window. */
    public Optional<Goal> missedByRunTimes() {
        if (traffic instanceof DrawnTraffic) {
            Latency least = runTimes();
            return goals.all().stream()
                    .filter(goal -> goal.metric().millisOf(least) > goal.millis() * (1 + 10 * Tally.ROUNDING))
                    .findFirst();
        }
        Tally alone = tallyOfRunTimes();
        return alone.windowsThatCount().findAny().isPresent()
                ? Optional.empty()
                : Optional.of(goals.all().get(alone.excuse(0).orElseThrow()));
    }

    /** For goals that have windows. */
    public PlanFigures.Windows windows() {
        Tally alone = tallyOfRunTimes();
        int count = (int) alone.windows().count();
        return new PlanFigures.Windows(
                goals.window(), count, count - (int) alone.windowsThatCount().count());
    }

    /** The responses if no job waited for another. */
    public Latency runTimes() {
        if (traffic instanceof DrawnTraffic stream) {
            double cost = design.leastWait() / stream.meanSize();
            return Latency.of(
                    Estimate.predicted(1 + cost, chance -> stream.service().exceededWith(chance) + cost),
                    stream.meanSize());
        }
        return latencyOf(this::replayAlone, arrival -> true);
    }

    /**
     * The response times with this many workers. Windows whose run times alone miss a goal are left out, unless all do.
     */
    public Latency response(int workers) {
        if (isExact()) {
            return Latency.of(new ErlangC(workers, offered()).response(), traffic.meanSize());
        }
        BitSet counted = new BitSet();
        Tally windows = goals.hasWindows() ? tallyOfRunTimes() : new Tally(goals, traffic, design);
        windows.windowsThatCount().forEach(counted::set);
        return latencyOf(
                sink -> replay(workers, sink), arrival -> counted.isEmpty() || counted.get(windows.windowOf(arrival)));
    }

    public Latency waits(int workers) {
        return latencyOf(
                sink -> replay(workers, (arrival, wait, response, size) -> sink.accept(arrival, wait, wait, size)),
                arrival -> true);
    }

    /** The distribution of some given times, as it is found for responses. */
    public Latency latencyOf(DoubleStream seconds) {
        return latencyOf(sink -> seconds.forEach(time -> sink.accept(0, 0, time, time)), arrival -> true);
    }

    private Latency latencyOf(Consumer<Pool.Sink> jobs, DoublePredicate isCounted) {
        TimeSeries series = new TimeSeries();
        Tally exact = new Tally(goals.overall(), traffic, design);
        double perSecond = 1 / unit;
        jobs.accept((arrival, wait, response, size) -> {
            if (isCounted.test(arrival)) {
                series.record(0.5, perSecond * response);
                exact.accept(arrival, wait, response, size);
            }
        });
        Latency rounded = Latency.of(
                series.summarize(0, 1)
                        .orElseThrow(() -> NoAnswerException.unsupported(PlanDoubt.Plain.SPAN_TOO_SHORT))
                        .estimate(),
                unit);
        for (int goal = 0; goal < goals.all().size(); goal++) {
            rounded = onSideOf(goals.all().get(goal), !exact.misses(0, goal), rounded);
        }
        return rounded;
    }

    /** Moves figures that a histogram has rounded across a goal back to the side on which they truly lie. */
    private static Latency onSideOf(Goal goal, boolean isMet, Latency times) {
        DoubleUnaryOperator mend =
                millis -> isMet ? Math.min(millis, goal.millis()) : Math.max(millis, Math.nextUp(goal.millis()));
        if (goal.metric() == Goal.Metric.MEAN) {
            return new Latency(
                    mend.applyAsDouble(times.meanMillis()), times.p50Millis(), times.p99Millis(), times.p999Millis());
        }
        double[] quantiles = {times.p50Millis(), times.p99Millis(), times.p999Millis()};
        int own = goal.metric() == Goal.Metric.P99 ? 1 : 2;
        for (int place = isMet ? 0 : own; place <= (isMet ? own : 2); place++) {
            quantiles[place] = mend.applyAsDouble(quantiles[place]);
        }
        return new Latency(times.meanMillis(), quantiles[0], quantiles[1], quantiles[2]);
    }

    void replayAlone(Pool.Sink sink) {
        double wait = design.leastWait();
        IntStream.range(firstPass, firstPass + Math.min(passes, traffic.versions()))
                .forEach(pass -> traffic.play(
                        pass % traffic.versions(),
                        (arrival, size, id) -> sink.accept(arrival, wait, wait + size, size)));
    }

    void replay(int workers, Pool.Sink sink) {
        double from = traffic instanceof DrawnTraffic ? WARM_UP * traffic.span() : 0;
        Pool.Sink afterWarmUp = (arrival, wait, response, size) -> {
            if (arrival >= from) {
                sink.accept(arrival, wait, response, size);
            }
        };
        for (int pass = firstPass; pass < firstPass + passes; pass++) {
            deadline.run(Deadline::check);
            design.replay(traffic, pass, workers, from == 0 ? sink : afterWarmUp);
        }
    }
}
