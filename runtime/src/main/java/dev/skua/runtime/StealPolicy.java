package dev.skua.runtime;

import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;

/**
 * Says from whom an idle worker steals, and how much. A worker's <em>load</em> is the number of tasks that wait for it
 * plus the one that it runs; thieves take the oldest waiting tasks. Policies are immutable values.
 */
public sealed interface StealPolicy permits Policy {
    /** Never steals: each task runs on the worker that it was given to, unless that worker is blocked or is a spare. */
    static StealPolicy none() {
        return new Policy(StealRules.eager(Take.NOTHING, 2));
    }

    /** Takes one task at a time. */
    static StealPolicy stealOne() {
        return new Policy(StealRules.eager(Take.ONE, 2));
    }

    /** Takes half of the victim's load. */
    static StealPolicy stealHalf() {
        return new Policy(StealRules.eager(Take.HALF, 2));
    }

    /**
     * Takes one task, and only from a worker whose load is at least {@code leastLoad}. Above 2, a task may wait behind
     * a running one while other workers are idle. The threshold does not apply while that worker is blocked.
     *
     * @throws IllegalArgumentException if {@code leastLoad} is less than 2
     */
    static StealPolicy threshold(int leastLoad) {
        return new Policy(StealRules.eager(Take.ONE, leastLoad));
    }

    /** Spreads the workers over the topology's nodes, and takes half from the nearest worker that has work to spare. */
    static StealPolicy hierarchical(Topology topology) {
        return new Policy(StealRules.plain(Take.HALF, 2, topology.groups()));
    }
}
