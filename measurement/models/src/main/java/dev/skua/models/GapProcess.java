package dev.skua.models;

import dev.skua.models.numerics.PhaseType;
import dev.skua.workloads.GapLaw;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** One worker's arrivals as a Markov chain of phases, with a mean gap of 1. Poisson arrivals have one phase. */
final class GapProcess {
    record Step(int phase, double rate, boolean arrives) {}

    private final List<List<Step>> steps = new ArrayList<>();
    private final List<Double> shares = new ArrayList<>();

    GapProcess(Stages stages) {
        if (stages.system().workload().gaps() instanceof GapLaw.Bursty bursty) {
            for (int phase = 0; phase < 2; phase++) {
                boolean inBurst = phase == 1;
                steps.add(List.of(
                        new Step(phase, bursty.arrivalRate(inBurst), true),
                        new Step(1 - phase, bursty.switchRate(inBurst), false)));
                shares.add(inBurst ? bursty.share() : 1 - bursty.share());
            }
            return;
        }
        List<PhaseType.Stage> all =
                Objects.requireNonNull(stages.gaps()).stages().stages();
        for (PhaseType.Stage stage : all) {
            steps.add(
                    stage.isLast()
                            ? IntStream.range(0, all.size())
                                    .filter(first -> all.get(first).chanceOfStart() > 0)
                                    .mapToObj(first -> new Step(
                                            first, stage.rate() * all.get(first).chanceOfStart(), true))
                                    .toList()
                            : List.of(new Step(steps.size() + 1, stage.rate(), false)));
            shares.add(stage.shareOfTime());
        }
    }

    int phases() {
        return steps.size();
    }

    List<Step> steps(int phase) {
        return steps.get(phase);
    }

    /** The part of the time that is spent in the phase. */
    double share(int phase) {
        return shares.get(phase);
    }
}
