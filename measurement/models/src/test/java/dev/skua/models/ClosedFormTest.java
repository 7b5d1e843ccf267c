package dev.skua.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClosedFormTest {
    private static final Scenario PULL =
            Scenario.STREAM.with(Keys.POLICY, Preset.STEAL_ONE).with(Keys.ON_EMPTY, false);

    static double response(Scenario scenario) {
        Result result = Predictions.of(scenario).get(0);
        assertThat(result.verdict()).as("%s: %s", scenario, result.reason()).isEqualTo(Verdict.OK);
        return result.response().mean();
    }

    /** Minnebo and Van Houdt, Corollary 1. */
    @Property(seed = "6", tries = 60)
    void pacedStealOne(@ForAll @IntRange(min = 1, max = 990) int permille, @ForAll @DoubleRange(max = 50) double rate) {
        double load = permille / 1000.0;
        assertThat(response(PULL.with(Keys.LOAD, load).with(Keys.PROBE_RATE, rate)))
                .isCloseTo(1 + load / ((1 - load) * (1 + rate)), withinPercentage(1e-4));
    }

    /** Mitzenmacher, section 2.2. */
    @Property(seed = "7", tries = 60)
    void stealOneOnEmpty(@ForAll @IntRange(min = 1, max = 999) int permille) {
        double load = permille / 1000.0;
        double twoOrMore = (1 + load - Math.sqrt(1 + 2 * load - 3 * load * load)) / 2;
        double ratio = load / (1 + load - twoOrMore);
        assertThat(response(PULL.with(Keys.ON_EMPTY, true).with(Keys.LOAD, load)))
                .isCloseTo(1 + twoOrMore / (1 - ratio) / load, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"STEAL_ONE, 0.99", "STEAL_HALF, 0.999", "HIERARCHICAL, 0.8"})
    void underEagerStealingNothingWaits(Preset policy, double load) {
        Scenario eager = Scenario.STREAM.with(Keys.PROBE_RATE, Double.POSITIVE_INFINITY);
        assertThat(response(eager.with(Keys.POLICY, policy).with(Keys.LOAD, load)))
                .isCloseTo(1, within(1e-5));
    }
}
