package dev.skua.planner.question;

import dev.skua.experiment.Words;

/** A rate of arrivals in real time. Its {@code toString} is its spelling in a scenario. */
public record Rate(double perSecond) {
    @Override
    public String toString() {
        return Words.of(perSecond) + "/s";
    }
}
