package dev.skua.runtime.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.skua.runtime.StealPolicy;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyTest {
    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "2, 1", "3, 1", "4, 2", "9, 4"})
    void halfRoundsDown(int load, int taken) {
        assertThat(Take.HALF.of(load)).isEqualTo(taken);
    }

    @Test
    void aFractionTakesAtLeastOneAndIsNotHurtByBinaryRounding() {
        assertThat(Take.fraction(0.25).of(3)).isEqualTo(1);
        assertThat(Take.fraction(0.29).of(100)).isEqualTo(29);
    }

    @Property(seed = "3")
    void theTaskInServiceStays(
            @ForAll @IntRange(min = 1, max = 50) int load, @ForAll @IntRange(min = 1, max = 99) int amount) {
        assertThat(Take.count(amount).of(load)).isEqualTo(Math.min(amount, load - 1));
        assertThat(Take.fraction(amount / 100.0).of(load)).isLessThan(load);
    }

    @Test
    void aThresholdCountsTheTaskInService() {
        StealRules rules = StealRules.eager(Take.ONE, 4);
        assertThat(rules.toSteal(3)).isZero();
        assertThat(rules.toSteal(4)).isEqualTo(1);
        assertThatThrownBy(() -> StealPolicy.threshold(1)).hasMessageContaining("at least 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void victimsAreUniformWithinThePickedNode(boolean includeSelf) {
        List<Group> nodes = List.of(Group.node(0, 2, 0.5, 0.8, 1, 10), Group.node(1, 2, 0.5, 0.8, 1, 10));
        StealRules rules =
                new StealRules(Take.ONE, 2, 1, includeSelf, true, 0, 0, 0, 0, 0, false, StealRules.UNBOUNDED, nodes);
        Victims victims = new Victims(rules, 8);
        SplittableRandom random = new SplittableRandom(1);
        double[] shares = new double[9];
        for (int i = 0; i < 200_000; i++) {
            shares[1 + victims.draw(1, victims.pickGroup(1, 0, random), random)] += 1 / 200_000.0;
        }
        double local = includeSelf ? 0.2 : 0.8 / 3;
        double[] expected = {includeSelf ? 0.2 : 0, local, 0, local, local, 0.05, 0.05, 0.05, 0.05};
        assertThat(shares).containsExactly(expected, within(0.004));
    }
}
