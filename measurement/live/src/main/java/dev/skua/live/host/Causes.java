package dev.skua.live.host;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.HostDoubt;
import dev.skua.experiment.result.Stalls;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Finds the reasons why the host disturbs a measurement.
 *
 * @param timerMicros how late this host's timers fire at their best
 * @param meters supplies a new {@link CpuMeter} for each measurement
 */
public record Causes(double timerMicros, Supplier<CpuMeter> meters) {
    /** A lost share of the CPU time below this is within the error of the kernel's accounting. */
    private static final double NOTICEABLE = 0.03;

    /** If this share of the CPU time goes to others before a run has even started, they are likely to disturb it. */
    private static final double BUSY = 0.25;

    /** A timer that fires at least this late counts as coarse. A finer one only makes very short tasks costly. */
    private static final double COARSE_MICROS = 400;

    public static Causes ofThisHost() {
        return new Causes(HostProbe.timerMicros(), CpuMeter::new);
    }

    public Optional<Doubt> timer(Scenario scenario) {
        double shortest = HostProbe.shortestMicros(scenario.get(Keys.TASK), timerMicros);
        return timerMicros < COARSE_MICROS || scenario.get(Keys.MEAN_SERVICE).toNanos() / 1e3 >= shortest
                ? Optional.empty()
                : Optional.of(new HostDoubt.CoarseTimer(timerMicros / 1e3, Math.ceil(shortest / 1e3)));
    }

    /** A warning to show before the run starts, if the host is busy or its timer is too coarse for a cell. */
    public Optional<Doubt> warning(List<Scenario> cells, Optional<CpuMeter.Accounts> cpu) {
        return cpu.filter(accounts -> accounts.shares().lost() > BUSY)
                .<Doubt>map(accounts -> new HostDoubt.HostBusy(accounts.taken()))
                .or(() -> cells.stream().flatMap(cell -> timer(cell).stream()).findFirst());
    }

    /** The causes of a spoiled run. If {@code cpu} is empty, {@code whyNone} is listed instead, to say why. */
    List<Doubt> of(Scenario scenario, Optional<CpuMeter.Accounts> cpu, Doubt whyNone, Stalls stalls) {
        List<Doubt> causes = new ArrayList<>(timer(scenario).stream().toList());
        boolean isExplained = !causes.isEmpty()
                || cpu.filter(accounts -> accounts.shares().lost() > NOTICEABLE).isPresent();
        causes.add(cpu.<Doubt>map(CpuMeter.Accounts::taken).orElse(whyNone));
        if (!isExplained) {
            causes.add(new HostDoubt.UnexplainedDelay(stalls.count(), stalls.longestMillis(), stalls.gcMillis()));
        }
        return causes;
    }
}
