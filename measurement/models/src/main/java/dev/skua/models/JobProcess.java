package dev.skua.models;

import dev.skua.workloads.Trace;
import dev.skua.workloads.Workload;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * The course of one job at its worker: the parent, and then the children that are still there. A <em>phase</em> says
 * which of the two is in service, at which stage of the service law, and how many children wait.
 */
final class JobProcess {
    record Next(int phase, double chance) {}

    final PhaseType law;

    private final Workload workload;
    private final List<Next> firstStages = new ArrayList<>();
    private final List<Double> stageRates = new ArrayList<>();
    private final BitSet lastStages = new BitSet();
    private final List<Next> start = new ArrayList<>();
    private final int stages;
    private final int firstChildPhase;

    JobProcess(Workload workload) {
        this.workload = workload;
        Trace trace = workload.trace();
        law = trace != null && trace.hasSizes()
                ? PhaseType.fit("the trace's", trace.sizeMoment(2), trace.sizeMoment(3))
                : PhaseType.of(workload.service());
        for (PhaseType.Branch branch : law.branches()) {
            if (branch.chance() > 0) {
                firstStages.add(new Next(stageRates.size(), branch.chance()));
                stageRates.addAll(Collections.nCopies(branch.stages(), branch.stages() / branch.mean()));
                lastStages.set(stageRates.size() - 1);
            }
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
