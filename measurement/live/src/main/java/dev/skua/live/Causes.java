package dev.skua.live;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.CpuShares;
import dev.skua.experiment.result.Stalls;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Puts in words what about the host disturbs a measurement.
 *
 * @param timerMicros how late this host's timers fire at their best
 * @param meters each starts a measurement of where the CPU time goes
 */
record Causes(double timerMicros, Supplier<CpuMeter> meters) {
    /** Less than this of the CPU time is within the error of the accounts. */
    private static final double NOTICEABLE = 0.03;

    /** Before a run, when it needs no CPU yet, others taking this much are likely to be in its way. */
    private static final double BUSY = 0.25;

    /** A timer this late is coarse. One that is less so only makes very short tasks costly. */
    private static final double COARSE_MICROS = 400;

    Optional<String> timer(Scenario scenario) {
        double shortest = HostProbe.shortestMicros(scenario.get(Keys.TASK), timerMicros);
        return timerMicros < COARSE_MICROS || scenario.get(Keys.MEAN_SERVICE).toNanos() / 1e3 >= shortest
                ? Optional.empty()
                : Optional.of(Words.format(
                        "this host's timer is coarse, and wakes a thread %.1f ms late; use a mean-service of %.0f ms or more",
                        timerMicros / 1e3, Math.ceil(shortest / 1e3)));
    }

    /** What to say before the run starts, if anything. */
    Optional<String> warning(List<Scenario> cells, Optional<CpuShares> cpu) {
        return cpu.filter(shares -> shares.lost() > BUSY)
                .map(shares -> "the host is busy: just now, " + shares.describe())
                .or(() -> cells.stream().flatMap(cell -> timer(cell).stream()).findFirst());
    }

    String of(Scenario scenario, Optional<CpuShares> cpu, Stalls stalls) {
        String accounts = cpu.map(CpuShares::describe).orElse("this system does not say where its CPU time went");
        Optional<String> timer = timer(scenario);
        if (timer.isPresent()
                || cpu.filter(shares -> shares.lost() > NOTICEABLE).isPresent()) {
            return timer.map(late -> late + "; ").orElse("") + accounts;
        } else if (stalls.count() == 0) {
            return accounts + "; a longer mean-service may help";
        }
        return Words.format(
                "%s, and the collector paused for %d ms, yet threads stalled for up to %.1f ms. A hypervisor or an outer cgroup may not report what it takes; a longer mean-service suffers less",
                accounts, stalls.gcMillis(), stalls.longestMillis());
    }
}
