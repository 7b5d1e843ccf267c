package dev.skua.models;

import dev.skua.experiment.QueueingSystem;
import dev.skua.runtime.policy.StealRules;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** The transitions of one worker, read off the scenario's rules. Queues are cut off at a greatest load. */
final class WorkerDynamics {

    /** Stands in for eager probing. A mean differs from the limit by about its inverse over the share of idle workers. */
    private static final double EAGER_RATE = 1e8;

    /** Receives transitions. */
    interface Sink {
        /** A change of one worker. */
        void solo(WorkerState from, WorkerState to, double rate);

        /** A worker meets, at the rate, a random worker of the other's group; if that is in {@code other}, both change. */
        void pair(WorkerState from, WorkerState to, WorkerState other, WorkerState otherTo, double rate);
    }

    private final QueueingSystem system;
    private final StealRules rules;
    private final int maxLoad;
    private final int groups;

    WorkerDynamics(QueueingSystem system, int maxLoad) {
        this.system = system;
        this.maxLoad = maxLoad;
        rules = system.rules();
        groups = rules.groups().size();
    }

    /** The states of a group, the idle ones first and then by load, which is the order that the solver works best in. */
    List<WorkerState> states(int group) {
        List<WorkerState> states = new ArrayList<>();
        settle(group, 0, (state, chance) -> states.add(state));
        for (int load = 1; load <= maxLoad; load++) {
            states.add(new WorkerState(group, load, 0));
        }
        return states;
    }

    void transitions(WorkerState from, List<List<WorkerState>> all, Sink sink) {
        int group = from.group();
        if (from.load() < maxLoad) {
            sink.solo(
                    from,
                    new WorkerState(group, from.load() + 1, 0),
                    system.loads().get(group));
        }
        int left = from.load() - 1;
        if (left < 0) {
            if (rules.steals()) {
                attempt(
                        from,
                        0,
                        Math.min(rules.probeRate(group, from.target()), EAGER_RATE),
                        all.get(from.target()),
                        sink);
            }
        } else if (rules.triesAfterTask(left)) {
            for (int target = 0; target < groups; target++) {
                attempt(from, left, rules.pick(group, target), all.get(target), sink);
            }
        } else {
            settle(group, left, (to, chance) -> sink.solo(from, to, chance));
        }
    }

    private void attempt(WorkerState from, int left, double rate, List<WorkerState> victims, Sink sink) {
        if (rate == 0) {
            return;
        }
        for (WorkerState victim : victims) {
            int loot = rules.loot(victim.load());
            WorkerState robbed = new WorkerState(victim.group(), victim.load() - loot, victim.target());
            settle(from.group(), left + loot, (to, chance) -> sink.pair(from, to, victim, robbed, rate * chance));
        }
    }

    /** The states, with their chances, of a worker that has just come to hold this load. */
    private void settle(int group, int load, BiConsumer<WorkerState, Double> outcome) {
        if (load > 0) {
            outcome.accept(new WorkerState(group, load, 0), 1.0);
            return;
        }
        for (int target = 0; target < groups; target++) {
            if (rules.pick(group, target) > 0) {
                outcome.accept(new WorkerState(group, 0, target), rules.pick(group, target));
            }
        }
    }
}
