package dev.skua.simulator.streams;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.Checkpoints;
import dev.skua.experiment.stats.StoppingRule;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.runtime.policy.StealRules;
import java.util.Arrays;
import java.util.Optional;

/**
 * Simulates a steady state. Each job is recorded under the time at which it ends, not at which it arrives, so that the
 * jobs still in the system when the run stops do not bias the mean.
 */
final class SteadyRun {
    /** The events per copy between two checks of the deadline: some ten milliseconds of work. */
    private static final double EVENTS_PER_SLICE = 100_000;

    /**
     * The run stops once the simulated clock, a double, is coarser than this share of a mean service time. Up to there,
     * its rounding errors average out.
     */
    private static final double COARSEST_TICK = 0.01;

    private final Copies copies;
    private final QueueingSystem system;
    private final StreamSimulation[] simulations;

    SteadyRun(Copies copies) {
        this.copies = copies;
        system = copies.system;
        simulations = new StreamSimulation[copies.count()];
        copies.forEach(copy -> simulations[copy] = copies.simulation(copy, copy, time -> time));
    }

    Result run() throws InterruptedException {
        double slice = EVENTS_PER_SLICE / copies.workers / eventRate();
        Checkpoints checkpoints = new Checkpoints(system, (long) copies.workers * copies.count(), slice / 64);
        StoppingRule rule = copies.rule;
        boolean stable = system.stability().isSure();
        for (double now = 0; ; ) {
            now = Math.min(now + slice, Math.min(checkpoints.next(), rule.confirmsAt()));
            double time = now;
            copies.forEach(copy -> simulations[copy].advanceTo(time));
            long backlog = Arrays.stream(simulations)
                    .mapToLong(StreamSimulation::backlog)
                    .sum();
            Optional<Doubt> overload = checkpoints.overload(backlog);
            if (overload.isPresent() && (!stable || checkpoints.isFull(backlog))) {
                return stable
                        ? copies.refusal(Verdict.UNSUPPORTED, new LoadDoubt.TooManyToHold(overload.get()))
                        : copies.refusal(Verdict.OVERLOADED, overload.get());
            }
            boolean mustStop = copies.isOutOfTime(0) || Math.ulp(now) * system.topSpeed() > COARSEST_TICK;
            if (now == checkpoints.next() || now == rule.confirmsAt() || mustStop) {
                Activity total = new Activity(system.sites().size());
                Arrays.stream(simulations).forEach(copy -> total.add(copy.activity(), 1));
                if (now == checkpoints.next()) {
                    checkpoints.pass(now, total, backlog);
                }
                TimeSeries means = copies.means(now);
                double warmUp = means.warmUp(now);
                if (rule.test(means, warmUp, now, copies::objection) || mustStop) {
                    double from = rule.reportsFrom(warmUp);
                    return copies.result(from, now, checkpoints.since(from, now, total));
                }
            }
        }
    }

    /** A rough upper bound on the events of one worker per unit of time. */
    private double eventRate() {
        StealRules rules = system.rules();
        double probing = rules.isEager()
                ? 0
                : rules.pushRate()
                        + rules.groups().stream()
                                .flatMap(group -> group.probeRate().stream())
                                .reduce(0.0, Math::max);
        double load = system.sites().stream()
                .mapToDouble(QueueingSystem.Site::load)
                .max()
                .orElseThrow();
        return 2 * load + probing + rules.rebalanceRate() + system.workload().spawnRate() * Math.min(1, load);
    }
}
