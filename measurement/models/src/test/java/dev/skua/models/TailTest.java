package dev.skua.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.Quantile;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.models.numerics.AbsorbingChain;
import dev.skua.models.numerics.PhaseFit;
import dev.skua.models.numerics.PhaseType;
import dev.skua.workloads.Distribution;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.ServiceLaw;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TailTest {
    private static final Scenario EAGER = Scenario.STREAM.with(Keys.PROBE_RATE, Double.POSITIVE_INFINITY);
    private static final Scenario NONE = Scenario.STREAM.with(Keys.POLICY, Preset.NONE);

    /** That of the exact chain if the scenario gives the workers. */
    private static Result predict(Scenario scenario) {
        List<Result> results = Predictions.of(scenario);
        return results.get(results.size() - 1);
    }

    static List<ServiceLaw> laws() {
        return List.of(
                new ServiceLaw.Exponential(),
                new ServiceLaw.Constant(),
                new ServiceLaw.Hyperexponential(1000),
                new ServiceLaw.Lognormal(25),
                new ServiceLaw.Pareto(2.5),
                new ServiceLaw.Bimodal(0.005, 100));
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("laws")
    void whereNoJobWaitsTheQuantilesAreTheLaws(ServiceLaw law) {
        for (Scenario scenario : List.of(EAGER, Scenario.STREAM.with(Keys.LOAD, 1e-12))) {
            Result result = predict(scenario.with(Keys.SERVICE, law));
            assertThat(result.verdict()).as(result.reason()).isEqualTo(Verdict.OK);
            for (Quantile quantile : Quantile.values()) {
                assertThat(quantile.of(result.response()))
                        .isCloseTo(law.exceededWith(quantile.tail), withinPercentage(0.05));
            }
        }
    }

    /** Two rates a million apart are beyond uniformization. */
    @Test
    void aStiffChainIsFollowedInGrowingSteps() {
        Map<Integer, Double> start = Map.of(0, 0.99, 1, 0.01);
        AbsorbingChain<Integer> chain = new AbsorbingChain<>(
                start.keySet(),
                (state, exits) -> exits.add(null, state == 0 ? 100 : 1e-4, false),
                Comparator.naturalOrder());
        DoubleUnaryOperator survival = chain.survival(chain.start(start), List.of(chain.indicator(state -> true)), 1e9)
                .get(0);
        for (double time = 1e-3; time < 3e4; time *= 1.7) {
            assertThat(survival.applyAsDouble(time))
                    .isCloseTo(0.99 * Math.exp(-100 * time) + 0.01 * Math.exp(-1e-4 * time), withinPercentage(0.1));
        }
    }

    @Property(seed = "21", tries = 12)
    void aFitHasTheLawsMomentsAndFollowsItsResidual(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ServiceLaw law = random.nextBoolean()
                ? new ServiceLaw.Lognormal(Math.exp(random.nextDouble(-2, 5)))
                : new ServiceLaw.Pareto(random.nextDouble(2.05, 3.5));
        PhaseType fit = PhaseFit.of(law, 100).orElseThrow();
        assertThat(fit.survival(0)).isCloseTo(1, within(1e-9));
        assertThat(fit.excess(0)).isCloseTo(1, within(1e-9));
        assertThat(fit.secondMoment()).isCloseTo(law.secondMoment(), withinPercentage(1e-6));
        for (double chance = 0.9; chance > 1e-3 && law.residualExceededWith(chance) < 100; chance /= 2) {
            assertThat(fit.residualExceededWith(chance))
                    .as("%s", law)
                    .isCloseTo(law.residualExceededWith(chance), withinPercentage(10));
        }
    }

    @Tag("long")
    @Test
    void aQuantileThatTheStagesCannotCarryIsLeftOut() {
        Result beyondTheFit = predict(Scenario.STREAM
                .with(Keys.POLICY, Preset.STEAL_ONE)
                .with(Keys.ON_EMPTY, false)
                .with(Keys.PROBE_RATE, 0.01)
                .with(Keys.LOAD, 0.3)
                .with(Keys.SERVICE, new ServiceLaw.Lognormal(25)));
        assertThat(beyondTheFit.response().p50()).isNotNull();
        assertThat(beyondTheFit.response().p999()).isNull();
        assertThat(beyondTheFit.find(ModelFigures.Omission.class)).isPresent();
        assertThat(predict(EAGER.with(Keys.SERVICE, new ServiceLaw.Bimodal(0.01, 100)))
                        .response()
                        .p99())
                .isNull();
    }

    /** In GI/M/1 the response is exponential, with the rate 1 - s, where s is the gaps' Laplace transform at 1 - s. */
    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 9})
    void erlangGapsGiveTheQueueOfGiM1(int stages) {
        double root = 0;
        for (int step = 0; step < 1000; step++) {
            root = Math.pow(0.8 * stages / (0.8 * stages + 1 - root), stages);
        }
        Scenario scenario = NONE.with(Keys.GAPS, new GapLaw.Independent(new ServiceLaw.Erlang(stages)));
        for (Result result : List.of(predict(scenario), predict(scenario.with(Keys.WORKERS, 5)))) {
            assertThat(result.response().mean()).isCloseTo(1 / (1 - root), withinPercentage(0.01));
            assertThat(result.response().p99()).isCloseTo(Math.log(100) / (1 - root), withinPercentage(0.02));
        }
    }

    /** With room for two jobs, one that is let in finds the other there with the chance load / (1 + load). */
    @Test
    void theExactChainHasTheQuantilesOfABoundedQueue() {
        Result result = predict(Scenario.STREAM.with(Keys.WORKERS, 1).with(Keys.CAPACITY, 2));
        double waits = 0.8 / 1.8;
        assertThat(result.find(StreamFigures.Wait.class).orElseThrow().time().p99())
                .isCloseTo(Math.log(100 * waits), withinPercentage(0.01));
        assertThat(result.response().p999())
                .isCloseTo(
                        Distribution.fallsTo(time -> (1 + waits * time) * Math.exp(-time), 0.001),
                        withinPercentage(0.01));
    }

    @Tag("long")
    @Test
    void lawsMoreRegularThanTheirStagesAreDoubted() {
        Result result = predict(NONE.with(Keys.SERVICE, new ServiceLaw.Erlang(10))
                .with(Keys.LOAD, 0.9)
                .with(Keys.GAPS, new GapLaw.Independent(new ServiceLaw.Constant())));
        assertThat(result.reason()).contains("varies more");

        Scenario clockwork = NONE.with(Keys.LOAD, 0.7).with(Keys.SERVICE, new ServiceLaw.Constant());
        assertThat(predict(clockwork.with(Keys.LOAD, 0.0).with(Keys.INITIAL_LOAD, 1))
                        .reason())
                .contains("when the last job ends");
        clockwork = clockwork.with(Keys.GAPS, new GapLaw.Independent(new ServiceLaw.Constant()));
        assertThat(predict(clockwork).response().p99()).isNull();
        assertThat(predict(clockwork.with(Keys.CAPACITY, 1)).reason()).contains("varies more");
    }
}
