package dev.skua.models;

import dev.skua.experiment.Estimate;
import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueLengths;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Verdict;
import dev.skua.runtime.policy.Victims;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Markov chain of N workers. Workers of a group are alike, so a state is the sorted list of their states; it is cut off
 * at a total number of jobs that is raised until it does not matter.
 */
final class ExactChain {
    private static final int MOST_STATES = 400_000;
    private static final int MOST_WORKERS = 64;

    /** The share of the time that the system may spend in the top tenth of the totals. */
    private static final double NEGLIGIBLE = 2e-6;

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

    private final PopulationModel model;
    private final Victims seats;
    private final int maxTotal;
    private final Map<Integer, List<PopulationModel.Solo>> solos;
    private final Map<Integer, List<PopulationModel.Miss>> misses;
    private final Map<Long, List<PopulationModel.Pair>> pairs;
    private final List<Crowd> crowds = new ArrayList<>();
    private final Map<Crowd, Integer> numbers = new HashMap<>();
    private final LevelledChain chain = new LevelledChain();

    private ExactChain(QueueingSystem system, int workers, int maxTotal) {
        this.maxTotal = maxTotal;
        seats = system.seat(workers);
        model = new PopulationModel(system, Math.min(maxTotal, system.rules().capacity()));
        solos = model.solos.stream().collect(Collectors.groupingBy(PopulationModel.Solo::from));
        misses = model.misses.stream().collect(Collectors.groupingBy(PopulationModel.Miss::from));
        pairs = model.pairs.stream().collect(Collectors.groupingBy(pair -> key(pair.from(), pair.other())));
        number(new Crowd(IntStream.range(0, workers)
                .map(worker -> model.groupStart[seats.groupOf(worker)])
                .toArray()));
        for (int crowd = 0; crowd < crowds.size(); crowd++) {
            explore(crowd);
        }
    }

    static Result result(FixedPoint limit, Scenario scenario) {
        QueueingSystem system = limit.model.system;
        int workers = scenario.get(Keys.WORKERS);
        if (system.rules().movesChildren()) {
            throw NoAnswerException.unsupported("the exact chain does not follow stolen children");
        }
        system.overload(system.seat(workers)).ifPresent(reason -> {
            throw new NoAnswerException(Verdict.OVERLOADED, reason);
        });
        double busy = Math.min(0.9999, limit.mean(state -> state.load() > 0 ? 1 : 0));
        double full = (double) workers * system.rules().capacity();
        // The total falls off no faster than in one central queue.
        for (double total = 4 + workers * limit.mean(WorkerState::jobs) + 1.1 * Math.log(NEGLIGIBLE) / Math.log(busy);
                ;
                total *= 1.3) {
            int maxTotal = (int) Math.min(total, full);
            if (workers > MOST_WORKERS
                    || maxTotal > MOST_STATES
                    || leastStates(workers, maxTotal, system.rules().capacity()) > MOST_STATES) {
                throw tooLarge();
            }
            ExactChain exact = new ExactChain(system, workers, maxTotal);
            double[] chances = exact.chain.stationary();
            if (maxTotal == full
                    || exact.mean(chances, crowd -> 10 * exact.total(crowd) > 9 * maxTotal ? 1 : 0) < NEGLIGIBLE) {
                return exact.result(scenario, chances);
            }
        }
    }

    private static NoAnswerException tooLarge() {
        return NoAnswerException.unsupported("the exact chain would have more than " + MOST_STATES + " states");
    }

    /** The ways to divide up to so many jobs among the workers: a lower bound that spares building a hopeless chain. */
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

    private int total(Crowd crowd) {
        int total = 0;
        for (int state : crowd.workers) {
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

    private void explore(int number) {
        Crowd crowd = crowds.get(number);
        int[] workers = crowd.workers;
        int total = total(crowd);
        chain.beginState(total);
        for (int worker = 0, alike; worker < workers.length; worker += alike) {
            int state = workers[worker];
            alike = 1;
            while (worker + alike < workers.length && workers[worker + alike] == state) {
                alike++;
            }
            for (PopulationModel.Solo solo : solos.getOrDefault(state, List.of())) {
                if (total + model.admitted(solo) <= maxTotal) {
                    chain.add(number(crowd.with(worker, solo.to(), worker, state)), alike * solo.rate());
                }
            }
            if (misses.containsKey(state)) {
                exploreTries(crowd, worker, alike);
            }
        }
    }

    private void exploreTries(Crowd crowd, int worker, int alike) {
        int[] workers = crowd.workers;
        for (PopulationModel.Miss miss : misses.getOrDefault(workers[worker], List.of())) {
            double chance = Math.pow(
                    nobody(worker, miss.target()),
                    miss.chooses() ? model.system.rules().choices() : 1);
            if (chance > 0) {
                chain.add(number(crowd.with(worker, miss.to(), worker, miss.to())), alike * chance * miss.rate());
            }
        }
        for (int other = 0; other < workers.length; other++) {
            for (PopulationModel.Pair pair : other == worker
                    ? List.<PopulationModel.Pair>of()
                    : pairs.getOrDefault(key(workers[worker], workers[other]), List.of())) {
                double chance =
                        draw(worker, seats.groupOf(other)) * (pair.chooses() ? appeal(workers, worker, other) : 1);
                chain.add(number(crowd.with(worker, pair.to(), other, pair.otherTo())), alike * chance * pair.rate());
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

    private double mean(double[] chances, ToDoubleFunction<Crowd> figure) {
        return IntStream.range(0, chances.length)
                .mapToDouble(crowd -> chances[crowd] * figure.applyAsDouble(crowds.get(crowd)))
                .sum();
    }

    private Result result(Scenario scenario, double[] chances) {
        // Weighted so that the model's means, which go by the groups' nominal shares, are means over these workers.
        double[] occupancy = new double[model.size()];
        double[] byLoad = new double[model.maxJobs + 1];
        for (int crowd = 0; crowd < chances.length; crowd++) {
            int[] workers = crowds.get(crowd).workers;
            for (int state : workers) {
                occupancy[state] += chances[crowd] / workers.length / model.shares[state];
                byLoad[model.states.get(state).load()] += chances[crowd];
            }
        }
        double throughput = model.throughput(occupancy);
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("wait", Estimate.ofMean(model.mean(occupancy, WorkerState::waiting) / throughput));
        details.put("queueLength", QueueLengths.of(byLoad, null));
        details.put("states", crowds.size());
        return Result.measured(
                Predictor.EXACT,
                scenario,
                Optional.empty(),
                Estimate.ofMean(model.mean(occupancy, WorkerState::jobs) / throughput),
                details);
    }
}
