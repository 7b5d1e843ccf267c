package dev.skua.planner.replay;

import dev.skua.workloads.PoolKind;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Stages;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds limits that jobs take in opposite orders, on which they can deadlock. For example, one request holds a
 * connection while it waits for another pool, and another request's job on that pool asks for a connection.
 */
public final class Cycles {
    private Cycles() {}

    /** Limits such that no cycle is left if they never run out. Threads are chosen before connections, which cost more. */
    public static BitSet breakers(Stages stages, List<Recording.Limit> limits) {
        List<BitSet> wantedWhileHeld = order(stages, limits.size());
        BitSet breakers = new BitSet();
        IntStream.range(0, limits.size())
                .boxed()
                .sorted(Comparator.comparing(limit -> limits.get(limit).kind() == PoolKind.HIKARI))
                .forEachOrdered(limit -> {
                    if (isOnCycle(limit, wantedWhileHeld)) {
                        breakers.set(limit);
                        wantedWhileHeld.get(limit).clear();
                    }
                });
        return breakers;
    }

    /** For each limit, the others that a job asks for while it holds that one, itself or through a job that it waits for. */
    private static List<BitSet> order(Stages stages, int limits) {
        List<BitSet> order = Stream.generate(BitSet::new).limit(limits).toList();
        BitSet[] wantedBy = new BitSet[stages.jobs()];
        for (int id = stages.jobs() - 1; id >= 0 && limits > 1; id--) {
            int[] held = new int[limits];
            wantedBy[id] = new BitSet();
            for (int stage = stages.first(id); stage < stages.end(id); stage++) {
                Stages.Kind kind = stages.kind(stage);
                BitSet wanted = kind == Stages.Kind.JOIN ? wantedBy[stages.target(stage)] : new BitSet();
                if (kind == Stages.Kind.ACQUIRE) {
                    wanted.set(stages.target(stage));
                }
                wantedBy[id].or(wanted);
                IntStream.range(0, limits)
                        .filter(limit -> held[limit] > 0)
                        .forEach(limit -> order.get(limit).or(wanted));
                if (kind == Stages.Kind.ACQUIRE || kind == Stages.Kind.RELEASE) {
                    held[stages.target(stage)] += kind == Stages.Kind.ACQUIRE ? 1 : -1;
                }
            }
        }
        IntStream.range(0, limits).forEach(limit -> order.get(limit).clear(limit));
        return order;
    }

    private static boolean isOnCycle(int limit, List<BitSet> order) {
        BitSet reached = (BitSet) order.get(limit).clone();
        for (int count = 0; count < reached.cardinality(); ) {
            count = reached.cardinality();
            IntStream.of(reached.stream().toArray()).forEach(next -> reached.or(order.get(next)));
        }
        return reached.get(limit);
    }
}
