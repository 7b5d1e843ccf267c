package dev.skua.runtime.core;

import dev.skua.runtime.policy.Victims;

/**
 * The fixed workers in the order of their numbers, and the policy's groups for that many. A resize replaces the two
 * together.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
record Layout(Worker[] fixed, Victims victims) {
    /**
     * The index of a fixed worker, or for a spare, the index of the fixed worker that it counts towards. A spare's own
     * number may be from before a resize.
     */
    int indexOf(Worker worker) {
        return worker.index < fixed.length ? worker.index : worker.index % fixed.length;
    }

    int groupOf(Worker worker) {
        return victims.groupOf(indexOf(worker));
    }
}
