package dev.skua.experiment.analysis;

import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.LiveFigures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a sweep comes to.
 *
 * @param remarks whether the theory held, and which cells were measured again
 */
public record Conclusions(List<Contest> contests, List<String> remarks) {
    private static final int MOST_SENTENCES = 12;

    /** The most policies that one sentence names. */
    public static final int MOST_NAMED = 4;

    public static Conclusions of(List<Cell> cells, Labels labels) {
        List<String> remarks = new ArrayList<>(limited(Agreement.of(cells, labels)));
        repetition(cells, true, "because the host had spoiled a measurement").ifPresent(remarks::add);
        repetition(cells, false, "for longer, to reach the precision").ifPresent(remarks::add);
        return new Conclusions(Contest.of(cells, labels), remarks);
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
