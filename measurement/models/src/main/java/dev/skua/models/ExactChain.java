package dev.skua.models;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.models.Spot.Move;
import dev.skua.models.numerics.LevelledChain;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Markov chain of N workers. Workers of a group are alike, so a state of the chain, called a <em>crowd</em>, is the
 * sorted list of the workers' states. The chain is truncated at a total number of jobs, which {@link ExactResult}
 * raises until the truncation does not matter.
 */
final class ExactChain {
    private static final int MOST_STATES = 400_000;
    private static final int MOST_WORKERS = 64;

    /**
     * A transition of a crowd: one worker changes state, and perhaps a partner does too.
     *
     * @param next the number of the crowd after the event
     * @param partner the worker itself if there is none
     * @param admitted the jobs that the event brings in from outside
     */
    record Event(int next, double rate, int worker, Move move, int partner, Move partnerMove, int admitted) {}

    /** A sorted list of worker states. */
    private static final class Crowd {
        final int[] workers;

        Crowd(int[] workers) {
            this.workers = workers;
            Arrays.sort(workers);
        }

        Crowd with(int worker, int state, int other, int otherState) {
            int[] changed = workers.clone();
            changed[other] = otherState;
            changed[worker] = state;
            return new Crowd(changed);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Crowd crowd && Arrays.equals(workers, crowd.workers);
        }

        @Override
        public int hashCode() {
            int hash = 0;
            for (int state : workers) {
                hash = (hash + state) * 0x9E3779B1;
            }
            return hash;
        }
    }

    final PopulationModel model;

    private final Victims seats;
    private final int maxTotal;
    private final Map<Integer, List<PopulationModel.Solo>> solos;
    private final Map<Integer, List<PopulationModel.Miss>> misses;
    private final Map<Long, List<PopulationModel.Pair>> pairs;
    private final List<Crowd> crowds = new ArrayList<>();
    private final Map<Crowd, Integer> numbers = new HashMap<>();
    private final LevelledChain chain = new LevelledChain();

    private ExactChain(Stages stages, int workers, int maxTotal) {
        QueueingSystem system = stages.system();
        this.maxTotal = maxTotal;
        seats = system.seat(workers);
        model = new PopulationModel(stages, Math.min(maxTotal, system.rules().capacity()));
        solos = model.solos.stream().collect(Collectors.groupingBy(PopulationModel.Solo::from));
        misses = model.misses.stream().collect(Collectors.groupingBy(PopulationModel.Miss::from));
        pairs = model.pairs.stream().collect(Collectors.groupingBy(pair -> key(pair.from(), pair.other())));
        number(new Crowd(IntStream.range(0, workers)
                .map(worker -> model.groupStart[seats.groupOf(worker)])
                .toArray()));
        for (int crowd = 0; crowd < crowds.size(); crowd++) {
            Deadline.check();
            chain.beginState(total(crowd));
            events(crowd, true, event -> chain.add(event.next(), event.rate()));
        }
    }

    /** The chain with up to so many jobs in all. */
    static ExactChain of(Stages stages, int workers, int maxTotal) {
        // Estimates the size first. With long queues, a quarter or more of the ways to divide the jobs have every
        // worker busy, and each busy worker can be in any phase.
        double phases = Math.pow(new JobProcess(stages).phases(), workers);
        boolean isBounded = stages.system().rules().capacity() != StealRules.UNBOUNDED;
        if (workers > MOST_WORKERS
                || maxTotal > MOST_STATES
                || leastStates(workers, maxTotal, stages.system().rules().capacity())
                                * (isBounded ? 1 : Math.max(1, phases / 4))
                        > MOST_STATES) {
            throw tooLarge();
        }
        return new ExactChain(stages, workers, maxTotal);
    }

    double[] stationary() {
        return chain.stationary();
    }

    /** The numbers of the states of a crowd's workers. The array is not to be changed. */
    int[] workers(int crowd) {
        return crowds.get(crowd).workers;
    }

    private static NoAnswerException tooLarge() {
        return NoAnswerException.tooLarge(new ModelDoubt.ChainTooLarge(MOST_STATES));
    }

    /**
     * The number of ways to divide up to {@code maxTotal} jobs among the workers. It is a lower bound on the number of
     * states, so a chain that is far too large need not be built.
     */
    private static double leastStates(int workers, int maxTotal, int capacity) {
        double[] ways = new double[maxTotal + 1];
        ways[0] = 1;
        for (int part = 1; part <= workers; part++) {
            for (long total = maxTotal; total >= (long) capacity + part; total--) {
                ways[(int) total] -= ways[(int) total - capacity - part];
            }
            for (int total = part; total <= maxTotal; total++) {
                ways[total] += ways[total - part];
            }
        }
        return Arrays.stream(ways).sum();
    }

    private long key(int state, int other) {
        return (long) state * model.size() + other;
    }

    int total(int crowd) {
        int total = 0;
        for (int state : workers(crowd)) {
            total += model.states.get(state).jobs();
        }
        return total;
    }

    private int number(Crowd crowd) {
        Integer known = numbers.putIfAbsent(crowd, crowds.size());
        if (known != null) {
            return known;
        } else if (crowds.size() == MOST_STATES) {
            throw tooLarge();
        }
        crowds.add(crowd);
        return crowds.size() - 1;
    }

    /**
     * Lists the events of a crowd. If {@code merged}, workers or partners in the same state are represented by the
     * first of them, whose events get the summed rate.
     */
    void events(int number, boolean merged, Consumer<Event> sink) {
        Crowd crowd = crowds.get(number);
        int[] workers = crowd.workers;
        int total = total(number);
        for (int worker = 0, alike; worker < workers.length; worker += alike) {
            int state = workers[worker];
            alike = merged ? alikeFrom(workers, worker) : 1;
            for (PopulationModel.Solo solo : solos.getOrDefault(state, List.of())) {
                int admitted = model.admitted(solo);
                if (total + admitted <= maxTotal) {
                    Move move = Move.of(solo);
                    sink.accept(new Event(
                            number(crowd.with(worker, solo.to(), worker, state)),
                            alike * solo.rate(),
                            worker,
                            move,
                            worker,
                            move,
                            admitted));
                }
            }
            if (misses.containsKey(state)) {
                misses(crowd, worker, alike, sink);
                meetings(crowd, worker, alike, merged, sink);
            }
        }
    }

    /** How many workers, from this one on, are in its state. */
    private static int alikeFrom(int[] workers, int first) {
        int end = first + 1;
        while (end < workers.length && workers[end] == workers[first]) {
            end++;
        }
        return end - first;
    }

    private void misses(Crowd crowd, int worker, int alike, Consumer<Event> sink) {
        int[] workers = crowd.workers;
        for (PopulationModel.Miss miss : misses.getOrDefault(workers[worker], List.of())) {
            double chance = Math.pow(
                    nobody(worker, miss.target()),
                    miss.chooses() ? model.system.rules().choices() : 1);
            if (chance > 0) {
                Move move = Move.alone(miss.to(), miss.cause());
                sink.accept(new Event(
                        number(crowd.with(worker, miss.to(), worker, miss.to())),
                        alike * chance * miss.rate(),
                        worker,
                        move,
                        worker,
                        move,
                        0));
            }
        }
    }

    private void meetings(Crowd crowd, int worker, int alike, boolean merged, Consumer<Event> sink) {
        int[] workers = crowd.workers;
        for (int other = 0, partners; other < workers.length; other += partners) {
            // The worker is the first in its state, so the others in that state follow it.
            partners = merged && other != worker ? alikeFrom(workers, other) : 1;
            for (PopulationModel.Pair pair : other == worker
                    ? List.<PopulationModel.Pair>of()
                    : pairs.getOrDefault(key(workers[worker], workers[other]), List.of())) {
                double chance =
                        draw(worker, seats.groupOf(other)) * (pair.chooses() ? appeal(workers, worker, other) : 1);
                sink.accept(new Event(
                        number(crowd.with(worker, pair.to(), other, pair.otherTo())),
                        alike * partners * chance * pair.rate(),
                        worker,
                        Move.ofTrier(pair),
                        other,
                        Move.ofPartner(pair),
                        0));
            }
        }
    }

    /** The chance that one draw in the group gives a particular other worker. */
    private double draw(int worker, int group) {
        boolean skipsSelf =
                seats.groupOf(worker) == group && !model.system.rules().includeSelf();
        return 1.0 / (seats.sizeOf(group) - (skipsSelf ? 1 : 0));
    }

    private double nobody(int worker, int group) {
        return seats.groupOf(worker) == group && (model.system.rules().includeSelf() || seats.sizeOf(group) == 1)
                ? 1.0 / seats.sizeOf(group)
                : 0;
    }

    private double appeal(int[] workers, int worker, int other) {
        int group = seats.groupOf(other);
        int load = model.states.get(workers[other]).load();
        double below = nobody(worker, group);
        double upTo = below;
        for (int rival = seats.firstOf(group); rival < seats.firstOf(group) + seats.sizeOf(group); rival++) {
            int rivalLoad = model.states.get(workers[rival]).load();
            below += rival != worker && rivalLoad < load ? draw(worker, group) : 0;
            upTo += rival != worker && rivalLoad <= load ? draw(worker, group) : 0;
        }
        return model.choices.appeal(below, upTo);
    }
}
