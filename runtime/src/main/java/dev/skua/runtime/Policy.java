package dev.skua.runtime;

import dev.skua.runtime.policy.StealRules;

/** The one kind of {@link StealPolicy}. It hides from users the rules that the simulator and the models share. */
record Policy(StealRules rules) implements StealPolicy {
    @Override
    public String toString() {
        return rules.toString();
    }
}
