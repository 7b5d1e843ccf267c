package dev.skua.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.control.Allowance;
import dev.skua.live.control.Rehearsal;
import dev.skua.live.run.LiveObserver;
import dev.skua.simulator.streams.Simulator;
import dev.skua.workloads.ServiceLaw;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How often the paired interval holds the long-run mean of a system that is slower than its twin. It prints the manual's table. */
@Tag("long")
@Timeout(600)
class PairedCoverageTest {
    private static final int SEEDS = Integer.getInteger("coverage.seeds", 200);

    @ParameterizedTest
    @CsvSource({
        "2, 0.5, 1, 0, 0.99, 0.02, STEAL_ONE, true",
        "2, 0.8, 1, 0, 0.995, 0.02, STEAL_ONE, true",
        "2, 0.8, 1, 0, 0.995, 0.02, HIERARCHICAL, true",
        "2, 0.5, 1, 0, 0.99, 0.02, STEAL_ONE, false",
        "2, 0.7, 1, 0, 0.9, 0.05, STEAL_ONE, true",
        "64, 0.8, 1, 0, 0.98, 0.02, STEAL_ONE, true",
        "4, 0.5, 10, 0, 0.95, 0.05, STEAL_ONE, true",
        "8, 0, 1, 10, 0.95, 0.02, STEAL_ONE, true"
    })
    void theIntervalCoversAsOftenAsItSays(
            int workers,
            double load,
            double scv,
            int initialLoad,
            double speed,
            double precision,
            Preset policy,
            boolean inStep)
            throws InterruptedException {
        Scenario base = Scenario.STREAM
                .with(Keys.WORKERS, workers)
                .with(Keys.LOAD, load)
                .with(Keys.INITIAL_LOAD, initialLoad)
                .with(Keys.SERVICE, scv == 1 ? new ServiceLaw.Exponential() : new ServiceLaw.Hyperexponential(scv))
                .with(Keys.POLICY, policy)
                .with(Keys.ON_EMPTY, false)
                .with(Keys.PROBE_RATE, 3.0)
                .with(Keys.MEAN_SERVICE, Duration.ofMillis(workers > 8 ? 10 : 1))
                .with(Keys.DURATION, Duration.ofSeconds(60))
                .with(Keys.PRECISION, precision);
        double truth = new Simulator()
                .answer(SlowedSystem.atSpeed(base, speed)
                        .with(Keys.SEED, 0L)
                        .with(Keys.PRECISION, precision / 10)
                        .with(Keys.DURATION, Duration.ofHours(1)))
                .get(0)
                .response()
                .mean();
        // A long run for each seed would take too long, and one for all would fix its error. In a drain that error is
        // most of the interval, and a long run is quick.
        List<Result> references = new ArrayList<>();
        List<Double> needs = new ArrayList<>();
        for (long seed = 1; seed <= (initialLoad > 0 ? SEEDS : 10); seed++) {
            references.add(new Simulator().reference(base.with(Keys.SEED, -seed), Duration.ofHours(1)));
        }
        for (long seed = 1; seed <= 10; seed++) {
            needs.add(Rehearsal.need(base.with(Keys.SEED, -seed), new Simulator()));
        }
        List<Interval> quoted = LongStream.rangeClosed(1, SEEDS)
                .parallel()
                .mapToObj(seed -> measure(
                        base.with(Keys.SEED, seed),
                        references.get((int) seed % references.size()),
                        needs.get((int) seed % needs.size()),
                        speed,
                        inStep))
                .filter(result -> result.verdict() == Verdict.OK)
                .map(result -> result.mean().orElseThrow())
                .toList();
        long covered = quoted.stream()
                .filter(mean -> Math.abs(mean.mean() - truth) <= mean.halfWidth())
                .count();
        System.out.printf(
                Locale.ROOT,
                "| %d workers, load %s, SCV %s, initial load %d, %s, shared probes %s | %s | %+.1f%% | %d | %.1f%% |%n",
                workers,
                load,
                scv,
                initialLoad,
                policy,
                inStep,
                speed,
                100 * (truth / references.get(0).response().mean() - 1),
                quoted.size(),
                100.0 * covered / quoted.size());
        assertThat(quoted).hasSizeGreaterThan(SEEDS / 2);
        // Three standard deviations of a binomial count.
        assertThat((double) covered).isGreaterThan(0.95 * quoted.size() - 3 * Math.sqrt(0.95 * 0.05 * quoted.size()));
    }

    private static Result measure(Scenario scenario, Result reference, double need, double speed, boolean inStep) {
        try {
            return new Measurements(scenario, new Simulator(), reference, SlowedSystem.QUIET_HOST, LiveObserver.NONE)
                    .measure(need, Allowance.of(scenario), new SlowedSystem(scenario, speed, inStep));
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
