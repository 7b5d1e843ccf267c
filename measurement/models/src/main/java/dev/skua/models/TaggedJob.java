package dev.skua.models;

import dev.skua.models.Spot.Move;
import dev.skua.models.numerics.AbsorbingChain;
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
 * Follows one job through the steady state of the mean field. While it waits, its state is its {@link Spot}. Once it has
 * started, its state is that of each worker that holds a part of it.
 */
final class TaggedJob {
    sealed interface Place {}

    record Waiting(Spot spot) implements Place {}

    record Serving(List<Integer> parts) implements Place {}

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
        // Jobs behind the tagged one matter only through its worker's load. With a fixed take, they need to be counted
        // only until that load passes every threshold.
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
            addMove(solo.from(), Move.of(solo), solo.rate());
        }
        double[] appeal = model.choices.appeal(point.occupancy, 0);
        for (PopulationModel.Pair pair : model.pairs) {
            double intensity = PopulationModel.intensity(pair, appeal);
            addMove(pair.from(), Move.ofTrier(pair), intensity * point.occupancy[pair.other()]);
            if (pair.moved() != 0) {
                addMove(
                        pair.other(),
                        Move.ofPartner(pair),
                        intensity * point.occupancy[pair.from()] * model.visitors(pair));
            }
        }
    }

    private void addMove(int from, Move move, double rate) {
        if (rate > 1e-14) {
            moves.get(from).merge(move, rate, Double::sum);
        }
    }

    /** The places at which jobs arrive in the selected groups, each with its rate of arrivals. */
    Map<Place, Double> arrivals(IntPredicate groups) {
        Map<Place, Double> flows = new LinkedHashMap<>();
        for (PopulationModel.Solo solo : model.solos) {
            WorkerState before = model.states.get(solo.from());
            double flow = model.shares[solo.from()] * point.occupancy[solo.from()] * solo.rate();
            if (flow > 0 && groups.test(before.group()) && before.jobs() < longestQueue) {
                for (int job = 1; job <= model.admitted(solo); job++) {
                    flows.merge(at(new Spot(solo.to(), before.load() + job, false)), flow, Double::sum);
                }
            }
        }
        return flows;
    }

    /** The places at which jobs start service, each with a weight in proportion to its rate of starts. */
    Map<Place, Double> starts() {
        Map<Place, Double> flows = new LinkedHashMap<>();
        for (int group = 0; group < model.groups(); group++) {
            int own = group;
            // If only children are stolen, a job starts in the group where it arrived. Otherwise jobs start in
            // proportion to the work that each group does.
            double flow = rules.movesChildren()
                    ? arrivals(each -> each == own).values().stream()
                            .mapToDouble(Double::doubleValue)
                            .sum()
                    : point.mean(state -> state.group() == own && state.load() > 0 ? 1 : 0)
                            * model.system.sites().get(own).speed();
            model.dynamics
                    .startingWith(group, 1)
                    .forEach((state, chance) ->
                            flows.merge(at(new Spot(model.number(state), 1, false)), flow * chance, Double::sum));
        }
        return flows;
    }

    AbsorbingChain<Place> chainFrom(Collection<Place> starts) {
        return new AbsorbingChain<>(starts, this::exits, Comparator.comparingLong(this::distanceToEnd));
    }

    /**
     * A sort key for the solver, which is smaller nearer the job's end. Serving states are only roughly ranked, which
     * matters little since they are found in the order of time.
     */
    private long distanceToEnd(Place place) {
        if (place instanceof Waiting waiting) {
            return ((long) waiting.spot().position() << 32) - waiting.spot().worker();
        }
        return -((Serving) place).parts().get(0);
    }

    /** The group at which the job is in service; negative while it waits. */
    int servingGroup(Place place) {
        return place instanceof Serving serving
                ? model.states.get(serving.parts().get(0)).group()
                : -1;
    }

    private Place at(Spot spot) {
        WorkerState state = model.states.get(spot.worker());
        int position = spot.position();
        if (spot.isInService()) {
            return new Serving(List.of(model.number(state.alone())));
        } else if (spot.travels()) {
            return new Waiting(spot);
        }
        int load = Math.min(state.load(), Math.min(position + mostBehind, Math.max(position, longestQueue)));
        WorkerState relevant = (mostBehind == 0 ? state.withGap(0) : state).with(load, state.phase());
        return new Waiting(relevant.equals(state) ? spot : new Spot(model.number(relevant), position, false));
    }

    private void exits(Place place, AbsorbingChain.Exits<Place> exits) {
        if (place instanceof Waiting waiting) {
            Spot spot = waiting.spot();
            moves.get(spot.worker())
                    .forEach((move, rate) -> exits.add(at(spot.after(move, model)), rate, spot.isTakenBy(move, model)));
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
}
