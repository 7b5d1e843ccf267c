package dev.skua.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LawTest {
    private static final int DRAWS = 200_000;

    static List<ServiceLaw> laws() {
        return List.of(
                new ServiceLaw.Exponential(),
                new ServiceLaw.Constant(),
                new ServiceLaw.Erlang(7),
                new ServiceLaw.Hyperexponential(4),
                new ServiceLaw.Lognormal(0.8),
                new ServiceLaw.Pareto(6),
                new ServiceLaw.Bimodal(0.1, 10));
    }

    @ParameterizedTest
    @MethodSource("laws")
    void theFormulasDescribeWhatIsDrawn(ServiceLaw law) {
        Randomness random = new Randomness(1, 0);
        double[] sizes =
                DoubleStream.generate(() -> law.sample(random)).limit(DRAWS).toArray();
        Distribution recorded = new SizeHistogram(sizes);
        assertThat(recorded.secondMoment()).isCloseTo(law.secondMoment(), withinPercentage(5));
        for (double length : new double[] {0, 0.25, 0.75, 1.5, 4}) {
            assertThat(recorded.survival(length)).isCloseTo(law.survival(length), within(0.005));
            assertThat(recorded.excess(length)).isCloseTo(law.excess(length), within(0.018));
        }
    }

    @Test
    void quantilesAreFoundAtAnyScale() {
        assertThat(new ServiceLaw.Exponential().exceededWith(1e-9)).isCloseTo(Math.log(1e9), withinPercentage(1e-5));
        assertThat(new ServiceLaw.Pareto(2).exceededWith(1e-12)).isCloseTo(5e5, withinPercentage(1e-5));
        assertThat(new ServiceLaw.Constant().residualExceededWith(0.25)).isCloseTo(0.75, within(1e-8));
    }

    static Stream<GapLaw> gaps() {
        return Stream.concat(laws().stream().map(GapLaw.Independent::new), Stream.of(new GapLaw.Bursty(0.2, 6, 3)));
    }

    private static double[] counts(GapLaw law, int workers, double time) {
        return IntStream.range(0, workers)
                .mapToDouble(worker -> {
                    DoubleSupplier gaps = law.gaps(new Randomness(2, worker), worker);
                    return (double)
                            DoubleStream.iterate(gaps.getAsDouble(), at -> at < time, at -> at + gaps.getAsDouble())
                                    .count();
                })
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("gaps")
    void aStreamHasItsRateFromTheStart(GapLaw law) {
        assertThat(Arrays.stream(counts(law, 20_000, 0.5)).average().orElseThrow())
                .isCloseTo(0.5, within(0.025));
    }

    @ParameterizedTest
    @MethodSource("gaps")
    void theDispersionIsThatOfLongCounts(GapLaw law) {
        double variance = Arrays.stream(counts(law, 3000, 400))
                .map(count -> (count - 400) * (count - 400))
                .average()
                .orElseThrow();
        assertThat(variance / 400).isCloseTo(law.dispersion(), within(0.11 * law.dispersion() + 0.002));
    }

    @Test
    void theLastFactorHoldsForAllGreaterLoads() {
        LoadFactors factors = new LoadFactors(List.of(1.0, 4.0, 2.0));
        assertThat(IntStream.of(0, 1, 2, Integer.MAX_VALUE)
                        .mapToDouble(factors::chance)
                        .toArray())
                .containsExactly(0.25, 1, 0.5, 0.5);
        assertThatThrownBy(() -> new LoadFactors(List.of(0.0))).hasMessageContaining("not all zero");
    }
}
