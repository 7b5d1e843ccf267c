package dev.skua.models;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Nodes;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.runtime.policy.Take;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.ServiceLaw;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** Random combinations of the options that the models cover. */
final class RandomScenarios {
    private RandomScenarios() {}

    static Scenario wholeJobs(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Scenario scenario = Scenario.STREAM
                .with(Keys.LOAD, random.nextInt(10, 75) / 100.0)
                .with(Keys.TAKE, pick(random, Take.ONE, Take.HALF, Take.count(2), Take.fraction(0.3)))
                .with(Keys.THRESHOLD, random.nextInt(2, 5))
                .with(Keys.ON_EMPTY, random.nextBoolean())
                .with(Keys.PROBE_RATE, pick(random, 0.5, 3.0, 20.0));
        List<UnaryOperator<Scenario>> options = new ArrayList<>(List.of(
                each -> each.with(Keys.CHOICES, 3),
                each -> each.with(Keys.LOW_WATER, 1),
                each -> each.with(Keys.PUSH_RATE, 2.0),
                each -> each.with(Keys.REBALANCE_RATE, 0.5),
                each -> each.with(Keys.TRANSFER_DELAY, 0.5)
                        .with(Keys.TAKE, Take.count(2))
                        .with(Keys.CAPACITY, 12),
                each -> each.with(Keys.BATCH, 2),
                each -> each.with(Keys.GAPS, new GapLaw.Independent(new ServiceLaw.Erlang(2))),
                each -> each.with(Keys.GAPS, new GapLaw.Bursty(0.3, 2, 2)),
                each -> each.with(Keys.REBALANCE_RATE, 0.5)
                        .with(Keys.REBALANCE_BY_LOAD, new LoadFactors(List.of(2.0, 0.0, 1.0))),
                each -> each.with(Keys.SPAWN_RATE, 0.1)
                        .with(Keys.SPAWN_BY_LOAD, new LoadFactors(List.of(2.0, 1.0, 0.0))),
                each -> each.with(Keys.CAPACITY, 5),
                each -> each.with(Keys.SPAWN_RATE, 0.1),
                each -> each.with(Keys.SERVICE, new ServiceLaw.Erlang(2)),
                each -> each.with(Keys.NODES, new Nodes(2)).with(Keys.ESCALATE, 2)));
        Collections.shuffle(options, new Random(seed));
        for (UnaryOperator<Scenario> option : options.subList(0, 3)) {
            scenario = option.apply(scenario);
        }
        return scenario;
    }

    @SafeVarargs
    private static <T> T pick(SplittableRandom random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
