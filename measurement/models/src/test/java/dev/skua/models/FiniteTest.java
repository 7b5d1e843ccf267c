package dev.skua.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.ServiceLaw;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiniteTest {
    private static Result of(EngineKind engine, Scenario scenario) {
        return Predictions.of(scenario).stream()
                .filter(result -> result.engine().equals(engine))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void eagerStealingIsErlangsCentralQueue() {
        Scenario eager = Scenario.STREAM
                .with(Keys.WORKERS, 3)
                .with(Keys.LOAD, 2 / 3.0)
                .with(Keys.PROBE_RATE, Double.POSITIVE_INFINITY);
        assertThat(of(EngineKind.EXACT, eager).response().mean()).isCloseTo(13 / 9.0, withinPercentage(0.01));
        assertThat(of(EngineKind.REFINED, eager).verdict()).isEqualTo(Verdict.UNSUPPORTED);
    }

    @Test
    void independentWorkersNeedNoCorrection() {
        Scenario none = Scenario.STREAM
                .with(Keys.POLICY, Preset.NONE)
                .with(Keys.WORKERS, 3)
                .with(Keys.LOAD, 0.5);
        assertThat(of(EngineKind.EXACT, none).response().mean()).isCloseTo(2, withinPercentage(0.01));
        assertThat(of(EngineKind.REFINED, none).response().mean()).isCloseTo(2, withinPercentage(0.01));
    }

    /** With small queues the exact chain reaches many workers, and N times its distance from the limit must approach the 1/N term. */
    @ParameterizedTest
    @CsvSource({"false, 1, 0", "true, 1, 0", "false, 2, 0", "true, 3, 0", "true, 1, 1"})
    @Tag("long")
    void theExactChainApproachesTheRefinedTerm(boolean includeSelf, int choices, double sharing) {
        Scenario base = Scenario.STREAM
                .with(Keys.CAPACITY, 3)
                .with(Keys.PROBE_RATE, 1.0)
                .with(Keys.INCLUDE_SELF, includeSelf)
                .with(Keys.CHOICES, choices)
                .with(Keys.PUSH_RATE, sharing)
                .with(Keys.REBALANCE_RATE, sharing);
        double limit = ClosedFormTest.response(base);
        IntToDoubleFunction exactTerm = workers -> workers
                * (of(EngineKind.EXACT, base.with(Keys.WORKERS, workers))
                                .response()
                                .mean()
                        - limit);
        double refinedTerm = 10_000
                * (of(EngineKind.REFINED, base.with(Keys.WORKERS, 10_000))
                                .response()
                                .mean()
                        - limit);
        // Richardson's extrapolation takes out the next term.
        assertThat(2 * exactTerm.applyAsDouble(64) - exactTerm.applyAsDouble(32))
                .isCloseTo(refinedTerm, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"1, 0.8", "2, 0.8", "8, 0.9"})
    void theRefinedTermIsDoubtedOnTooFewWorkers(int workers, double load) {
        Scenario few = Scenario.STREAM
                .with(Keys.POLICY, Preset.STEAL_ONE)
                .with(Keys.WORKERS, workers)
                .with(Keys.LOAD, load);
        assertThat(of(EngineKind.REFINED, few).verdict()).isEqualTo(Verdict.IMPRECISE);
    }

    @Test
    void ratesFarApartDoTheExactChainNoHarm() {
        Scenario stiff = Scenario.STREAM
                .with(Keys.WORKERS, 1)
                .with(Keys.LOAD, 0.5)
                .with(Keys.SERVICE, new ServiceLaw.Hyperexponential(100));
        assertThat(of(EngineKind.EXACT, stiff).response().mean()).isCloseTo(1 + 101 / 2.0, withinPercentage(0.05));
    }

    @Test
    void aChainThatDoesNotFitIsRefused() {
        assertThat(of(EngineKind.EXACT, Scenario.STREAM.with(Keys.WORKERS, 32)).reason())
                .contains("states");
    }
}
