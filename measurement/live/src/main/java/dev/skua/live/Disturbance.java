package dev.skua.live;

import dev.skua.experiment.result.CpuShares;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Stalls;
import dev.skua.experiment.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the host did to one measurement. It is taken as that ends, so that the work on its figures does not count. */
record Disturbance(Stalls stalls, Optional<CpuShares> cpu, String cause) {
    /** The accounts are in ticks of 10 ms, which are too coarse for a shorter run. */
    private static final double LEAST_SECONDS = 0.3;

    static Disturbance of(Scenario scenario, StallLog log, CpuMeter meter, double seconds, Causes causes) {
        Stalls stalls = log.figures(meter.throttledMillis());
        Optional<CpuShares> cpu = seconds < LEAST_SECONDS ? Optional.empty() : meter.shares();
        return new Disturbance(stalls, cpu, causes.of(scenario, cpu, stalls));
    }

    boolean isCrowded() {
        return cpu.filter(CpuShares::crowded).isPresent();
    }

    String explain(String symptom) {
        return symptom + ": " + cause;
    }

    List<Figures> figures() {
        return Stream.<Figures>concat(
                        Stream.of(new LiveFigures.Stalled(stalls)), cpu.map(LiveFigures.CpuUse::new).stream())
                .toList();
    }
}
