package dev.skua.experiment.scenario;

import dev.skua.experiment.doubt.KeyNote;
import dev.skua.runtime.policy.StealRules;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The keys that cannot change the answer for one cell, each with the reason. A key is listed whether or not the user
 * gave it.
 */
public final class UnusedKeys {
    private final Map<Key<?>, KeyNote.Why> reasons = new LinkedHashMap<>();

    /** Adds the keys if the condition holds. A key keeps its first reason. */
    public UnusedKeys when(boolean condition, KeyNote.Why why, Key<?>... keys) {
        if (condition) {
            Arrays.stream(keys).forEach(key -> reasons.putIfAbsent(key, why));
        }
        return this;
    }

    public Optional<KeyNote.Why> why(Key<?> key) {
        return Optional.ofNullable(reasons.get(key));
    }

    /**
     * The keys among {@code keys} that are unused in every element of {@code all}, with the first element's reasons.
     * The stream is read only while some key remains, since each element may take long to compute.
     */
    public static UnusedKeys inAll(Collection<Key<?>> keys, Stream<UnusedKeys> all) {
        UnusedKeys common = new UnusedKeys();
        Iterator<UnusedKeys> rest = all.iterator();
        if (!keys.isEmpty() && rest.hasNext()) {
            common.reasons.putAll(rest.next().reasons);
            common.reasons.keySet().retainAll(keys);
        }
        while (!common.reasons.isEmpty() && rest.hasNext()) {
            common.reasons.keySet().retainAll(rest.next().reasons.keySet());
        }
        return common;
    }

    /** The keys that have no effect on the system itself, whichever engine is asked. */
    public static UnusedKeys ofSystem(Scenario cell) {
        QueueingSystem system = QueueingSystem.of(cell);
        StealRules rules = system.rules();
        if (rules.hasEagerConflict() || system.handover().obstacle().isPresent()) {
            return new UnusedKeys(); // The result says which keys are in the way.
        }
        boolean probes = IntStream.range(0, rules.groups().size()).anyMatch(rules::probesWhileIdle);
        boolean steals = probes || rules.triesAfterTask(0);
        boolean shares = rules.pushRate() + rules.rebalanceRate() > 0;
        Key<?>[] ofMoves = {
            Keys.INCLUDE_SELF,
            Keys.TRANSFER_DELAY,
            Keys.TRANSFER_LAW,
            Keys.NODES,
            Keys.LOCALITY,
            Keys.REMOTE_COST,
            Keys.STEAL_COST
        };
        return new UnusedKeys()
                .when(!system.handover().isSkua(), KeyNote.Why.OTHER_EXECUTOR, Keys.OF_POLICY.toArray(Key<?>[]::new))
                .when(
                        !system.handover().isSkua(),
                        KeyNote.Why.OTHER_EXECUTOR,
                        Keys.INCLUDE_SELF,
                        Keys.NODES,
                        Keys.REMOTE_COST)
                .when(system.workload().children().mean() == 0, KeyNote.Why.NO_CHILDREN, Keys.CHILD_MEAN)
                .when(!steals && !shares, KeyNote.Why.NOTHING_MOVES, ofMoves)
                .when(!steals, KeyNote.Why.NO_STEALS, Keys.CHOICES, Keys.ESCALATE)
                .when(!steals && rules.steals(), KeyNote.Why.NO_STEALS, Keys.TAKE)
                .when(!steals && rules.pushRate() == 0, KeyNote.Why.NO_STEALS, Keys.THRESHOLD)
                .when(!rules.steals(), KeyNote.Why.NO_STEALS, Keys.ON_EMPTY, Keys.LOW_WATER, Keys.PROBE_RATE)
                .when(
                        !rules.steals() && Keys.budgeted(cell) == Keys.PROBE_RATE,
                        KeyNote.Why.NO_STEALS,
                        Keys.PROBE_BUDGET)
                .when(rules.lowWater() > 0, KeyNote.Why.LOW_WATER, Keys.ON_EMPTY)
                .when(rules.groups().size() == 1, KeyNote.Why.ONE_GROUP, Keys.LOCALITY, Keys.ESCALATE, Keys.REMOTE_COST)
                .when(
                        rules.escalate() > 0 && !shares && !cell.isGiven(Keys.CLUSTER),
                        KeyNote.Why.ESCALATES,
                        Keys.LOCALITY)
                .when(!probes || rules.isEager(), KeyNote.Why.NO_PACED_PROBES, Keys.REMOTE_COST)
                .when(
                        system.takesFromNearest(),
                        KeyNote.Why.EAGER,
                        Keys.ON_EMPTY,
                        Keys.INCLUDE_SELF,
                        Keys.LOCALITY,
                        Keys.ESCALATE)
                .when(
                        system.takesFromNearest() && rules.pushRate() == Double.POSITIVE_INFINITY,
                        KeyNote.Why.EAGER,
                        Keys.PROBE_RATE,
                        Keys.PROBE_BUDGET);
    }

    /**
     * Adds the keys that have no effect if the cell has one worker. They do affect the mean field, which always has
     * infinitely many workers.
     */
    public UnusedKeys ifAlone(Scenario cell) {
        boolean isAlone = cell.get(Keys.WORKERS) == 1;
        return when(isAlone, KeyNote.Why.NOTHING_MOVES, Keys.OF_POLICY.toArray(Key<?>[]::new))
                .when(isAlone, KeyNote.Why.NOTHING_MOVES, Keys.INCLUDE_SELF, Keys.TRANSFER_DELAY, Keys.TRANSFER_LAW)
                .when(
                        isAlone && !QueueingSystem.of(cell).handover().sharedQueue(),
                        KeyNote.Why.NOTHING_MOVES,
                        Keys.STEAL_COST);
    }

    /** The keys that have no effect in an engine that runs no real threads. */
    public static UnusedKeys ofModel(Scenario cell) {
        Handover handover = QueueingSystem.of(cell).handover();
        return ofSystem(cell)
                .when(true, KeyNote.Why.NO_THREADS, Keys.TASK, Keys.REPEAT)
                .when(!handover.hasCosts(), KeyNote.Why.NO_REAL_TIME, Keys.MEAN_SERVICE)
                .when(!handover.sharedQueue() && cell.isGiven(Keys.PROBE_RATE), KeyNote.Why.NO_THREADS, Keys.ARRIVALS)
                .when(handover.sharedQueue(), KeyNote.Why.ONE_QUEUE, Keys.POLICY, Keys.TAKE, Keys.NODES);
    }
}
