package dev.skua.experiment.result;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.skua.experiment.Words;

/** Where a result came from, in rising order of how direct the evidence is. */
public enum EngineKind {
    MEAN_FIELD,
    REFINED,
    EXACT,
    SIMULATION,
    LIVE,
    /** A search among pool sizes, which answers another question than the rest. */
    PLAN;

    @JsonValue
    @Override
    public String toString() {
        return Words.of(this);
    }
}
