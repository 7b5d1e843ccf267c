package dev.skua.models;

import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.models.numerics.AbsorbingChain;
import dev.skua.models.numerics.PhaseType;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.Workload;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One worker with Poisson arrivals, whose jobs stay with it. By the Pollaczek-Khinchine formula, a job's wait is the
 * sum of a geometric number of residual service times. The Markov chain of that sum has no queue length in its state,
 * so it can follow a heavy tail however far it goes.
 */
final class LoneQueue {
    private static final double REACH = 1e9;

    private record Place(int stage, boolean waits) {}

    private LoneQueue() {}

    static boolean covers(QueueingSystem system, boolean isOnlyWorker) {
        Workload workload = system.workload();
        return (isOnlyWorker || system.movesNothing())
                && system.sites().stream()
                                .map(site -> List.of(site.load(), site.speed()))
                                .distinct()
                                .count()
                        == 1
                && workload.gaps().equals(GapLaw.POISSON)
                && workload.batch() == 1
                && workload.children().mean() + workload.spawnRate() == 0
                && system.rules().capacity() == StealRules.UNBOUNDED;
    }

    static JobTimes times(QueueingSystem system) {
        Stages stages = Stages.of(system, REACH);
        List<PhaseType.Stage> all = stages.service().stages().stages();
        double busy = system.utilisation();
        Map<Place, Double> next = new LinkedHashMap<>();
        for (int stage = 0; stage < all.size(); stage++) {
            next.put(new Place(stage, true), busy * all.get(stage).shareOfTime());
            next.put(new Place(stage, false), (1 - busy) * all.get(stage).chanceOfStart());
        }
        AbsorbingChain<Place> chain = new AbsorbingChain<>(
                next.keySet(),
                (place, exits) -> {
                    PhaseType.Stage stage = all.get(place.stage());
                    double rate = stage.rate() * system.topSpeed();
                    if (!stage.isLast()) {
                        exits.add(new Place(place.stage() + 1, place.waits()), rate, false);
                    } else if (place.waits()) {
                        next.forEach((to, chance) -> exits.add(to, rate * chance, false));
                    } else {
                        exits.add(null, rate, false);
                    }
                },
                Comparator.comparing(Place::waits).thenComparing(Place::stage, Comparator.reverseOrder()));
        return new JobTimes(
                stages, chain, chain.start(next), place -> place.waits() ? -1 : 0, Double.POSITIVE_INFINITY);
    }
}
