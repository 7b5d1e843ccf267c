package dev.skua.experiment.result;

import dev.skua.experiment.doubt.Doubt;
import java.util.List;

/** What only a prediction says. */
public sealed interface ModelFigures extends Figures {
    /** The chance that a job moves more than once. */
    record Moves(double stolenTwice) implements ModelFigures {}

    /** The time from the start of a job to the end of its last child. */
    record Service(Estimate service) implements ModelFigures {}

    /** The size of the exact chain. */
    record Chain(int states) implements ModelFigures {}

    /** Why some quantiles are missing. */
    record Omission(Doubt quantilesOmitted) implements ModelFigures {}

    /** In words, which phase-type laws the model used in place of the scenario's laws. */
    record Approximation(String approximation) implements ModelFigures {}

    /** The load above which stealing (pull) beats pushing on the same budget of probes. */
    record Crossover(double pullOvertakesPushAt) implements ModelFigures {}

    record Course(List<Point> trajectory) implements ModelFigures {
        /** The state of the average worker at one time. */
        public record Point(double time, double jobs, double utilisation) {}
    }

    /** The place among the settings that were tried, from 1. */
    record Rank(int rank) implements ModelFigures {}
}
