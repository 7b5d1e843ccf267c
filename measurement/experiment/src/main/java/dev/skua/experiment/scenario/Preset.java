package dev.skua.experiment.scenario;

import dev.skua.runtime.policy.Take;

/** The values of the key {@code policy}. Each only sets the defaults of other keys. */
public enum Preset {
    NONE,
    STEAL_ONE,
    STEAL_HALF,
    THRESHOLD,
    HIERARCHICAL,
    PUSH,
    REBALANCE;

    Take take() {
        return switch (this) {
            case NONE -> Take.NOTHING;
            case STEAL_ONE, THRESHOLD, PUSH, REBALANCE -> Take.ONE;
            case STEAL_HALF, HIERARCHICAL -> Take.HALF;
        };
    }
}
