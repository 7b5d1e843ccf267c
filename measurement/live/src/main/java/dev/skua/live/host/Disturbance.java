package dev.skua.live.host;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.HostDoubt;
import dev.skua.experiment.result.CpuShares;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Stalls;
import dev.skua.experiment.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What the host did to one measurement. Create it as soon as the run ends, so that computing the result does not count
 * towards it.
 */
public record Disturbance(Stalls stalls, Optional<CpuShares> cpu, List<Doubt> causes) {
    /** A shorter run gets no CPU shares, since the kernel's ticks of 10 ms are too coarse for it. */
    private static final double LEAST_SECONDS = 0.3;

    /**
     * Reads the meter. {@code log} takes the milliseconds for which a CPU quota stopped the process, and returns the
     * run's stalls.
     */
    public static Disturbance of(
            Scenario scenario, Function<Optional<Double>, Stalls> log, CpuMeter meter, double seconds, Causes causes) {
        Stalls stalls = log.apply(meter.throttledMillis());
        boolean isBrief = seconds < LEAST_SECONDS;
        Optional<CpuMeter.Accounts> cpu = isBrief ? Optional.empty() : meter.accounts();
        Doubt whyNone = isBrief ? HostDoubt.Plain.TOO_SHORT_FOR_ACCOUNTS : HostDoubt.Plain.NO_CPU_ACCOUNTS;
        return new Disturbance(stalls, cpu.map(CpuMeter.Accounts::shares), causes.of(scenario, cpu, whyNone, stalls));
    }

    public boolean isCrowded() {
        return cpu.filter(CpuShares::crowded).isPresent();
    }

    public Doubt explain(Doubt symptom) {
        return new HostDoubt.Disturbed(symptom, causes);
    }

    public List<Figures> figures() {
        return Stream.<Figures>concat(
                        Stream.of(new LiveFigures.Stalled(stalls)), cpu.map(LiveFigures.CpuUse::new).stream())
                .toList();
    }
}
