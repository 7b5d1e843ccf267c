package dev.skua.experiment.analysis;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The conclusions from a sweep: the rankings of its policies, and remarks.
 *
 * @param remarks whether the theory held, how much the means were corrected for stalls, how the library's workers
 *     differ from those measured, and which cells were measured again
 */
public record Conclusions(List<Contest> contests, List<String> remarks) {
    private static final int MOST_SENTENCES = 12;

    /** The most policies that one sentence names. */
    public static final int MOST_NAMED = 4;

    private static final String LIBRARY_IS_EAGER =
            "In this run a worker makes only a limited number of attempts to steal, as the theory assumes. In the library an idle worker takes a waiting job at once, and then steal-one, steal-half and a shared queue have the same mean response. To measure that, add --probe-rate inf.";

    public static Conclusions of(List<Cell> cells, Labels labels) {
        List<String> remarks = new ArrayList<>(limited(Agreement.of(cells, labels)));
        takenOut(cells).ifPresent(remarks::add);
        if (comparesPacedPolicies(cells, labels)) {
            remarks.add(LIBRARY_IS_EAGER);
        }
        repetition(cells, true, "because the host had spoiled a measurement").ifPresent(remarks::add);
        repetition(cells, false, "for longer, to reach the precision").ifPresent(remarks::add);
        return new Conclusions(Contest.of(cells, labels), remarks);
    }

    private static Optional<String> takenOut(List<Cell> cells) {
        List<Double> rises = Cell.resultsOf(cells).stream()
                .flatMap(result -> result.find(LiveFigures.Corrected.class).stream())
                .map(corrected -> 100 * corrected.rise())
                .sorted()
                .toList();
        if (rises.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                rises.size() == 1
                        ? Words.format(
                                "The live mean is corrected for stalls (times when the host paused a thread), which had changed it by %+.1f%%.",
                                rises.get(0))
                        : Words.format(
                                "The live means are corrected for stalls (times when the host paused a thread), which had changed them by %+.1f%% to %+.1f%%.",
                                rises.get(0), rises.get(rises.size() - 1)));
    }

    /**
     * Whether the live results compare several policies that all probe at a finite rate. The type of the stored value
     * tells: an infinite rate is stored as text, and a finite one as a number.
     */
    private static boolean comparesPacedPolicies(List<Cell> cells, Labels labels) {
        List<Result> live = cells.stream()
                .flatMap(cell -> cell.find(EngineKind.LIVE).stream())
                .toList();
        return live.stream().map(labels::policy).distinct().count() > 1
                && live.stream()
                        .allMatch(result -> result.scenario().values().get(Keys.PROBE_RATE.name()) instanceof Number);
    }

    private static Optional<String> repetition(List<Cell> cells, boolean spoiled, String why) {
        long count = Cell.resultsOf(cells).stream()
                .flatMap(result -> result.find(LiveFigures.Repeated.class).stream())
                .filter(repeated -> repeated.discarded().stream().anyMatch(other -> other.spoiled() == spoiled))
                .count();
        return count == 0
                ? Optional.empty()
                : Optional.of(count + (count == 1 ? " cell was" : " cells were") + " measured again " + why + ".");
    }

    /** Who won each contest. */
    public List<String> outcomes() {
        return limited(contests.stream()
                .flatMap(contest -> contest.sentence(MOST_NAMED).stream())
                .toList());
    }

    private static List<String> limited(List<String> sentences) {
        return sentences.size() <= MOST_SENTENCES
                ? sentences
                : Stream.concat(
                                sentences.stream().limit(MOST_SENTENCES),
                                Stream.of((sentences.size() - MOST_SENTENCES) + " more of these are left out."))
                        .toList();
    }
}
