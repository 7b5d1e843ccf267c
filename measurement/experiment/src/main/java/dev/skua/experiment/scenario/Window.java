package dev.skua.experiment.scenario;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;

/** A stretch of a stream run, in mean service times, of which a timeline is wanted. */
public record Window(double start, double end) {
    public Window {
        if (!(start >= 0 && end > start && end <= Keys.MAX_RATE)) {
            throw new BadInputException("window must be START:END, rising, from 0 to a million");
        }
    }

    @Override
    public String toString() {
        return Words.of(start) + ":" + Words.of(end);
    }
}
