package dev.skua.experiment.analysis;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.LiveFigures.Paired.LongRun;
import dev.skua.experiment.result.MakespanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Keys;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says whether the theory held for each number of workers, and why not. */
final class Agreement {
    /** The theory counts as refuted if a measurement's whole interval is further from it than this share. */
    private static final double HOLDS = 0.05;

    /** A measurement, what the theory gives for it, and what a model with its own number of workers gives. */
    private record Test(Result measured, Interval theory, Optional<LongRun> model) {
        Interval gap() {
            return measured.mean().orElseThrow().above(theory);
        }

        Optional<Interval> gapToModel() {
            return model.map(
                    known -> measured.mean().orElseThrow().above(new Interval(known.mean(), known.halfWidth())));
        }
    }

    private Agreement() {}

    static List<String> of(List<Cell> cells, Labels labels) {
        List<Test> live = cells.stream()
                .flatMap(cell -> test(cell, EngineKind.LIVE).stream())
                .toList();
        Set<String> measured = live.stream()
                .map(test -> test.measured.scenario().text(Keys.WORKERS))
                .collect(Collectors.toSet());
        Stream<Test> simulated = cells.stream()
                .flatMap(cell -> test(cell, EngineKind.SIMULATION).stream())
                .filter(test -> !measured.contains(test.measured.scenario().text(Keys.WORKERS)));
        return Stream.concat(live.stream(), simulated)
                .collect(Collectors.groupingBy(
                        test -> List.of(
                                test.measured.scenario().text(Keys.WORKERS),
                                labels.source(test.measured),
                                theoryOf(test.measured)),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(tests -> sentence(tests, labels))
                .toList();
    }

    private static String theoryOf(Result measured) {
        return measured.scenario().has(Keys.POLICY) ? "the mean field" : "the paper's fit";
    }

    /**
     * The cell's measurement by this engine beside the theory, if it has both. A trace is left out: it starts empty and
     * ends, so it cannot test a steady state.
     */
    private static Optional<Test> test(Cell cell, EngineKind engine) {
        return cell.find(engine).stream()
                .filter(measured -> measured.hasSoundMean()
                        && measured.scenario().text(Keys.TRACE).isEmpty())
                .flatMap(measured -> measured
                        .find(MakespanFigures.Theory.class)
                        .map(theory -> new Interval(theory.fit(), 0))
                        .or(() -> cell.mean(EngineKind.MEAN_FIELD))
                        .map(theory -> new Test(measured, theory, model(cell, measured)))
                        .stream())
                .findFirst();
    }

    private static Optional<LongRun> model(Cell cell, Result measured) {
        return measured.find(LiveFigures.Paired.class)
                .map(LiveFigures.Paired::longRun)
                .or(() -> cell.mean(EngineKind.SIMULATION)
                        .filter(simulated -> measured.engine() == EngineKind.LIVE)
                        .map(simulated -> new LongRun(EngineKind.SIMULATION, simulated.mean(), simulated.halfWidth())));
    }

    private static String sentence(List<Test> tests, Labels labels) {
        Result first = tests.get(0).measured;
        String workers = first.scenario().text(Keys.WORKERS);
        List<Interval> gaps = tests.stream().map(Test::gap).toList();
        boolean failed = isSurelyFar(gaps);
        String outcome = failed
                ? "did not hold"
                : gaps.stream().allMatch(Agreement::isSurelyNear)
                        ? "held"
                        : "is not refuted, but the intervals are wide";
        return Words.format(
                        "With %s %s, %s %s: %s differs from it by %s.",
                        workers,
                        workers.equals("1") ? "worker" : "workers",
                        theoryOf(first),
                        outcome,
                        labels.source(first),
                        range(gaps))
                + (failed && first.scenario().has(Keys.POLICY) ? why(tests) : "");
    }

    private static boolean isSurelyFar(List<Interval> gaps) {
        return gaps.stream().anyMatch(gap -> Math.abs(gap.mean()) - gap.halfWidth() > HOLDS);
    }

    private static boolean isSurelyNear(Interval gap) {
        return Math.abs(gap.mean()) + gap.halfWidth() <= 2 * HOLDS;
    }

    private static String why(List<Test> tests) {
        List<Interval> toModel =
                tests.stream().flatMap(test -> test.gapToModel().stream()).toList();
        if (toModel.size() < tests.size()) {
            return " It assumes infinitely many workers.";
        }
        boolean isExact =
                tests.stream().allMatch(test -> test.model.orElseThrow().engine() == EngineKind.EXACT);
        String model = (isExact ? "the exact model" : "a simulation") + " of a pool of this size";
        if (!isSurelyFar(toModel)) {
            return " It assumes infinitely many workers. Against " + model + ", the gap is " + range(toModel) + ".";
        }
        return " Against " + model + ", the gap is still " + range(toModel)
                + ", so the real pool differs from its model.";
    }

    private static String range(List<Interval> gaps) {
        DoubleSummaryStatistics all =
                gaps.stream().mapToDouble(gap -> 100 * gap.mean()).summaryStatistics();
        return Words.format(gaps.size() == 1 ? "%+.1f%%" : "%+.1f%% to %+.1f%%", all.getMin(), all.getMax());
    }
}
