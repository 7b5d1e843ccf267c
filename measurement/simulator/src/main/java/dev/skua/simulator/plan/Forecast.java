package dev.skua.simulator.plan;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.plan.DrawnTraffic;
import dev.skua.experiment.plan.Traffic;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The responses to some traffic on one kind of pool, at any size and any multiple of that traffic. Threads may share it. */
final class Forecast {
    /** Times that were scaled and scaled back differ from a goal that they equal by less. */
    private static final double ROUNDING = 1e-9;

    /** The part of a steady stream that is left out, since the pool starts empty. */
    private static final double WARM_UP = 0.1;

    /** As a share of the mean size, so that no response overflows a histogram. */
    private static final double FINEST_UNIT = 1e-7;

    final Traffic traffic;
    final Design design;

    /** The unit of simulated times, in seconds. A few huge jobs make the mean size too coarse for the rest. */
    final double unit;

    private final List<Goal> goals;
    private final Deadline deadline;
    private final double warmUp;

    /** Hears of the jobs that count, each with the time or the pass to file it under. */
    private interface Sink {
        void accept(double filing, double wait, double response);
    }

    Forecast(Traffic traffic, Design design, List<Goal> goals, Deadline deadline) {
        this.traffic = traffic;
        this.design = design;
        this.goals = goals;
        this.deadline = deadline;
        double least = goals.stream().mapToDouble(goal -> goal.millis() / 1e3).reduce(traffic.meanSize(), Math::min);
        unit = Math.max(least, FINEST_UNIT * traffic.meanSize());
        warmUp = traffic instanceof DrawnTraffic stream ? WARM_UP * stream.span() : 0;
    }

    /** Whether Erlang's formula stands in for the simulation. */
    boolean isExact() {
        return traffic instanceof DrawnTraffic stream && stream.isMemoryless() && design.isIdeal();
    }

    /** A shared queue's cost is work like any other. */
    double load(int workers, double multiple) {
        return multiple * traffic.offered() * (1 + design.leastWait() / traffic.meanSize()) / workers;
    }

    /** A pool that is offered more than it can serve meets nothing, though a short trace may end before that shows. */
    boolean meets(int workers, double multiple) {
        if (load(workers, multiple) >= 1) {
            return false;
        } else if (isExact()) {
            Latency exact = response(workers, multiple);
            return goals.stream().allMatch(goal -> goal.isMetBy(exact));
        }
        return missed(sink -> run(workers, multiple, sink)).isEmpty();
    }

    /** A goal that the jobs would miss if none waited. */
    Optional<Goal> unreachable() {
        if (traffic instanceof DrawnTraffic) {
            Latency least = runTimes();
            return goals.stream()
                    .filter(goal -> goal.metric().millisOf(least) > goal.millis() * (1 + 10 * ROUNDING))
                    .findFirst();
        }
        return missed(this::runAlone);
    }

    /** Counts exactly, so that no histogram's rounding decides a size. */
    private Optional<Goal> missed(Consumer<Sink> jobs) {
        double[] limits = goals.stream()
                .mapToDouble(goal -> goal.millis() / 1e3 + ROUNDING)
                .toArray();
        long[] above = new long[limits.length];
        double[] total = new double[2];
        jobs.accept((filing, wait, response) -> {
            total[0]++;
            total[1] += response;
            for (int goal = 0; goal < limits.length; goal++) {
                above[goal] += response > limits[goal] ? 1 : 0;
            }
        });
        return IntStream.range(0, limits.length)
                .filter(goal -> goals.get(goal)
                        .metric()
                        .quantile()
                        .map(quantile -> above[goal] > quantile.tail * total[0] * (1 + ROUNDING))
                        .orElse(total[1] / total[0] > limits[goal]))
                .mapToObj(goals::get)
                .findFirst();
    }

    /** The responses if no job waited for another. */
    Latency runTimes() {
        if (traffic instanceof DrawnTraffic stream) {
            double cost = design.leastWait() / stream.meanSize();
            return Latency.of(
                    Estimate.predicted(1 + cost, chance -> stream.service().exceededWith(chance) + cost),
                    stream.meanSize());
        }
        return latency(summary(this::runAlone, false).estimate());
    }

    Latency response(int workers, double multiple) {
        return isExact()
                ? Latency.of(new ErlangC(workers, multiple * traffic.offered()).response(), traffic.meanSize())
                : latency(summary(sink -> run(workers, multiple, sink), false).estimate());
    }

    Latency waits(int workers) {
        return latency(summary(sink -> run(workers, 1, sink), true).estimate());
    }

    /** The simulated responses, in the {@link #unit}, with their intervals. */
    Summary responses(int workers) {
        return summary(sink -> run(workers, 1, sink), false);
    }

    private Latency latency(Estimate times) {
        return Latency.of(times, unit);
    }

    private Summary summary(Consumer<Sink> jobs, boolean ofWaits) {
        TimeSeries series = new TimeSeries();
        double perSecond = 1 / unit;
        double[] end = {0};
        jobs.accept((filing, wait, response) -> {
            series.record(filing, perSecond * (ofWaits ? wait : response));
            end[0] = Math.max(end[0], filing);
        });
        return series.summarize(0, traffic instanceof DrawnTraffic ? end[0] : traffic.passes())
                .orElseThrow(() -> NoAnswerException.unsupported(PlanDoubt.Plain.SPAN_TOO_SHORT));
    }

    private void runAlone(Sink sink) {
        double wait = design.leastWait();
        IntStream.range(0, traffic.passes())
                .forEach(pass -> traffic.play(pass, (arrival, size) -> sink.accept(pass + 0.5, wait, wait + size)));
    }

    private void run(int workers, double multiple, Sink sink) {
        boolean isSteady = traffic instanceof DrawnTraffic;
        double from = warmUp / multiple;
        double squeeze = 1 / multiple;
        double perSecond = 1 / unit;
        for (int pass = 0; pass < traffic.passes(); pass++) {
            deadline.run(Deadline::check);
            double ofPass = pass + 0.5;
            Pool pool = design.pool(workers, pass, (arrival, wait, response) -> {
                if (arrival >= from) {
                    sink.accept(isSteady ? (arrival - from) * perSecond : ofPass, wait, response);
                }
            });
            traffic.play(pass, (arrival, size) -> pool.submit(arrival * squeeze, size));
            pool.drain();
        }
    }
}
