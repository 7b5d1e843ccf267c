package dev.skua.models;

import dev.skua.models.Transitions.Cause;
import dev.skua.runtime.policy.StealRules;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Follows one job through the steady state. While it waits, its state is its worker's and its place in the queue; thieves
 * take the oldest that wait, and the job in service keeps place 1. Once it has started, its state is that of each worker
 * that holds a part of it.
 */
final class TaggedJob {
    sealed interface Place {}

    /** The job is at {@code position} in the worker's queue or, if {@code travels}, in the batch on its way there. */
    record Waiting(int worker, int position, boolean travels) implements Place {}

    record Serving(List<Integer> parts) implements Place {}

    /** A change of a worker's state, in which it may finish a job, and may give {@code given} tasks to a worker that ends in {@code taker}. */
    private record Move(int to, boolean finishes, int given, int taker) {}

    /** The share of jobs that may be left out for arriving at the longest queues. */
    private static final double NEGLIGIBLE = 1e-8;

    private final FixedPoint point;
    private final PopulationModel model;
    private final StealRules rules;
    private final List<Map<Move, Double>> moves;
    private final int longestQueue;
    private final int mostBehind;

    TaggedJob(FixedPoint point) {
        this.point = point;
        model = point.model;
        rules = model.system.rules();
        longestQueue =
                point.jobsExceededBy(NEGLIGIBLE) + model.system.workload().batch();
        // Jobs behind this one matter only through the load, and for a fixed take only until that passes every
        // threshold.
        boolean loadMatters = !rules.movesChildren()
                && (rules.take().fraction() > 0 || rules.choices() > 1 || rules.rebalanceRate() > 0);
        boolean nothingMoves = rules.movesChildren() || (!rules.steals() && rules.pushRate() == 0);
        mostBehind = loadMatters
                ? longestQueue
                : nothingMoves
                        ? 0
                        : rules.threshold() - 2 + Math.max(0, rules.take().count() - 1) + rules.lowWater();
        moves = Stream.<Map<Move, Double>>generate(LinkedHashMap::new)
                .limit(model.size())
                .toList();
        for (PopulationModel.Solo solo : model.solos) {
            addMove(solo.from(), new Move(solo.to(), solo.cause() == Cause.SERVICE_END, 0, 0), solo.rate());
        }
        double[] appeal = model.choices.appeal(point.occupancy, 0);
        for (PopulationModel.Pair pair : model.pairs) {
            double intensity = PopulationModel.intensity(pair, appeal);
            int moved = pair.moved();
            addMove(
                    pair.from(),
                    new Move(
                            pair.to(),
                            pair.cause() == Cause.SERVICE_END,
                            Math.max(0, -moved),
                            moved < 0 ? pair.otherTo() : 0),
                    intensity * point.occupancy[pair.other()]);
            if (moved != 0) {
                addMove(
                        pair.other(),
                        new Move(pair.otherTo(), false, Math.max(0, moved), moved > 0 ? pair.to() : 0),
                        intensity * point.occupancy[pair.from()] * model.visitors(pair));
            }
        }
    }

    private void addMove(int from, Move move, double rate) {
        if (rate > 1e-14) {
            moves.get(from).merge(move, rate, Double::sum);
        }
    }

    /** Where the jobs that arrive at the accepted groups start, with their flows. */
    Map<Place, Double> arrivals(IntPredicate groups) {
        Map<Place, Double> flows = new LinkedHashMap<>();
        for (PopulationModel.Solo solo : model.solos) {
            WorkerState before = model.states.get(solo.from());
            double flow = model.shares[solo.from()] * point.occupancy[solo.from()] * solo.rate();
            if (flow > 0 && groups.test(before.group()) && before.jobs() < longestQueue) {
                for (int job = 1; job <= model.admitted(solo); job++) {
                    flows.merge(at(solo.to(), before.load() + job), flow, Double::sum);
                }
            }
        }
        return flows;
    }

    /** Where jobs are as they start service, with their flows. */
    Map<Place, Double> starts() {
        Map<Place, Double> flows = new LinkedHashMap<>();
        for (int group = 0; group < model.groups(); group++) {
            int own = group;
            // Children never take their parents along; whole jobs start wherever the work is done.
            double flow = rules.movesChildren()
                    ? arrivals(each -> each == own).values().stream()
                            .mapToDouble(Double::doubleValue)
                            .sum()
                    : point.mean(state -> state.group() == own && state.load() > 0 ? 1 : 0)
                            * model.system.sites().get(own).speed();
            model.dynamics
                    .startingWith(group, 1)
                    .forEach((state, chance) -> flows.put(at(model.number(state), 1), flow * chance));
        }
        return flows;
    }

    AbsorbingChain<Place> chainFrom(Collection<Place> starts) {
        return new AbsorbingChain<>(starts, this::exits, Comparator.comparingLong(this::distanceToEnd));
    }

    /** Serving states are found in the order of time, so it matters little that they are not ranked. */
    private long distanceToEnd(Place place) {
        if (place instanceof Waiting waiting) {
            return ((long) waiting.position() << 32) - waiting.worker();
        }
        return -((Serving) place).parts().get(0);
    }

    private Place at(int worker, int position) {
        WorkerState state = model.states.get(worker);
        if (position == 1) {
            return new Serving(List.of(model.number(state.alone())));
        }
        int load = Math.min(state.load(), Math.min(position + mostBehind, Math.max(position, longestQueue)));
        return new Waiting(
                load == state.load() ? worker : model.number(state.with(load, state.phase())), position, false);
    }

    private void exits(Place place, AbsorbingChain.Exits<Place> exits) {
        if (place instanceof Waiting waiting) {
            moves.get(waiting.worker()).forEach((move, rate) -> waitingExit(waiting, move, rate, exits));
            return;
        }
        List<Integer> parts = ((Serving) place).parts();
        for (int index = 0; index < parts.size(); index++) {
            for (Map.Entry<Move, Double> entry : moves.get(parts.get(index)).entrySet()) {
                Move move = entry.getKey();
                List<Integer> next = new ArrayList<>(parts);
                next.remove(index);
                if (!move.finishes()) {
                    next.add(model.number(model.states.get(move.to()).alone()));
                }
                if (move.given() > 0) {
                    next.add(model.number(model.states.get(move.taker()).alone()));
                }
                Collections.sort(next);
                exits.add(next.isEmpty() ? null : new Serving(next), entry.getValue(), false);
            }
        }
    }

    private void waitingExit(Waiting job, Move move, double rate, AbsorbingChain.Exits<Place> exits) {
        int given = rules.movesChildren() ? 0 : move.given();
        if (job.travels()) {
            boolean lands = model.states.get(move.to()).flight() == 0;
            int ahead = model.states.get(job.worker()).load();
            exits.add(
                    lands ? at(move.to(), ahead + job.position()) : new Waiting(move.to(), job.position(), true),
                    rate,
                    false);
        } else if (job.position() > given + 1) {
            exits.add(at(move.to(), job.position() - given - (move.finishes() ? 1 : 0)), rate, false);
        } else if (rules.transferDelay() > 0) {
            exits.add(new Waiting(move.taker(), job.position() - 1, true), rate, true);
        } else {
            exits.add(at(move.taker(), model.states.get(move.taker()).load() - given + job.position() - 1), rate, true);
        }
    }
}
