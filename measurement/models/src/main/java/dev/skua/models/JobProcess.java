package dev.skua.models;

import dev.skua.models.numerics.PhaseType;
import dev.skua.workloads.Workload;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The course of one job at its worker: the parent, and then the children that are still there. A <em>phase</em> says
 * which of the two is in service, at which stage of the service law, and how many children wait.
 */
final class JobProcess {
    record Next(int phase, double chance) {}

    private final Workload workload;
    private final List<Next> firstStages = new ArrayList<>();
    private final List<Double> stageRates = new ArrayList<>();
    private final BitSet lastStages = new BitSet();
    private final List<Next> start = new ArrayList<>();
    private final int stages;
    private final int firstChildPhase;

    JobProcess(Stages laws) {
        workload = laws.system().workload();
        for (PhaseType.Stage stage : laws.service().stages().stages()) {
            if (stage.chanceOfStart() > 0) {
                firstStages.add(new Next(stageRates.size(), stage.chanceOfStart()));
            }
            lastStages.set(stageRates.size(), stage.isLast());
            stageRates.add(stage.rate());
        }
        stages = stageRates.size();
        firstChildPhase = (workload.children().most() + 1) * stages;
        for (int children = 0; children <= workload.children().most(); children++) {
            start.addAll(begin(children * stages, workload.children().chance(children)));
        }
    }

    private List<Next> begin(int base, double chance) {
        return chance == 0
                ? List.of()
                : firstStages.stream()
                        .map(first -> new Next(base + first.phase(), chance * first.chance()))
                        .toList();
    }

    int phases() {
        return firstChildPhase + workload.children().most() * stages;
    }

    /** The phases in which a job starts. */
    List<Next> start() {
        return start;
    }

    /** The phases in which the first of so many children starts. */
    List<Next> startChildren(int children) {
        return begin(firstChildPhase + (children - 1) * stages, 1);
    }

    /** The rate at which the phase ends, at speed 1. */
    double rate(int phase) {
        return stageRates.get(phase % stages) / (phase < firstChildPhase ? 1 : workload.childMean());
    }

    double fastestRate() {
        return IntStream.range(0, phases()).mapToDouble(this::rate).max().orElseThrow();
    }

    /** What follows the phase; nothing if the worker is then done with the job. */
    List<Next> after(int phase) {
        if (!lastStages.get(phase % stages)) {
            return List.of(new Next(phase + 1, 1));
        }
        return waitingChildren(phase) == 0 ? List.of() : startChildren(waitingChildren(phase));
    }

    int waitingChildren(int phase) {
        return (phase < firstChildPhase ? phase : phase - firstChildPhase) / stages;
    }

    int withoutChildren(int phase, int children) {
        return phase - children * stages;
    }
}
