package dev.skua.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class WorkloadTest {
    private static final int JOBS = 400_000;

    private static List<Double> firstJobs(long seed, int worker) {
        ArrivalStream stream = stream(Workload.plain(new ServiceLaw.Exponential(), seed), worker, 0.8);
        List<Double> figures = new ArrayList<>();
        for (int i = 0; i < 10; i++, stream.advance()) {
            figures.addAll(List.of(stream.time(), stream.size()));
        }
        return figures;
    }

    @Property(seed = "4", tries = 100)
    void theScheduleDependsOnTheSeedAndTheWorkerAlone(@ForAll long seed, @ForAll @IntRange(max = 1000) int worker) {
        assertThat(firstJobs(seed, worker))
                .isEqualTo(firstJobs(seed, worker))
                .doesNotContainAnyElementsOf(firstJobs(seed, worker + 1))
                .doesNotContainAnyElementsOf(firstJobs(seed + 1, worker))
                .doesNotContainAnyElementsOf(firstJobs(seed - 1, worker + 1));
    }

    @Test
    void gapsAndSizesAreExponential() {
        ArrivalStream stream = stream(Workload.plain(new ServiceLaw.Exponential(), 1), 0, 0.5);
        double work = 0;
        double longGaps = 0;
        double longJobs = 0;
        for (int i = 0; i < JOBS; i++) {
            double before = stream.time();
            stream.advance();
            work += stream.size();
            longGaps += stream.time() - before > 4 ? 1 : 0;
            longJobs += stream.size() > 2 ? 1 : 0;
        }
        assertThat(work / stream.time()).isCloseTo(0.5, withinPercentage(1));
        assertThat(longGaps / JOBS).isCloseTo(Math.exp(-2), withinPercentage(2));
        assertThat(longJobs / JOBS).isCloseTo(Math.exp(-2), withinPercentage(2));
    }

    private static ArrivalStream stream(Workload workload, int worker, double load) {
        return new Schedule(
                        workload,
                        DoubleStream.generate(() -> load).limit(worker + 1L).toArray(),
                        0,
                        true)
                .arrivals(worker);
    }

    static List<Arguments> laws() {
        return List.of(
                Arguments.of(new ServiceLaw.Constant(), 0),
                Arguments.of(new ServiceLaw.Erlang(4), 0.25),
                Arguments.of(new ServiceLaw.Hyperexponential(4), 4),
                Arguments.of(new ServiceLaw.Lognormal(0.5), 0.5),
                Arguments.of(new ServiceLaw.Pareto(7), 1 / 35.0),
                Arguments.of(new ServiceLaw.Bimodal(0.1, 11), 2.25));
    }

    @ParameterizedTest
    @MethodSource("laws")
    void everyLawHasMeanOneAndItsVariance(ServiceLaw law, double variance) {
        Randomness random = new Randomness(1, 0);
        double[] sizes =
                DoubleStream.generate(() -> law.sample(random)).limit(2_000_000).toArray();
        assertThat(Arrays.stream(sizes).average().orElseThrow()).isCloseTo(1, within(0.005));
        assertThat(Arrays.stream(sizes)
                        .map(size -> (size - 1) * (size - 1))
                        .average()
                        .orElseThrow())
                .isCloseTo(variance, withinPercentage(3));
    }

    @Test
    void batchesAndChildrenKeepTheLoad() {
        Children children = new Children(List.of(5.0, 4.0, 3.0, 2.0, 1.0));
        ArrivalStream stream = stream(
                new Workload(
                        new ServiceLaw.Exponential(),
                        GapLaw.POISSON,
                        4,
                        children,
                        0.5,
                        0,
                        LoadFactors.EVEN,
                        3,
                        null,
                        1),
                0,
                0.6);
        Map<Double, Integer> together = new HashMap<>();
        double work = 0;
        for (int job = 0; job < JOBS + 3; job++, stream.advance()) {
            work += stream.size();
            together.merge(stream.time(), 1, Integer::sum);
        }
        assertThat(work / stream.time()).isCloseTo(0.6, withinPercentage(1));
        assertThat(together.remove(0.0)).isEqualTo(3);
        assertThat(Set.copyOf(together.values())).containsExactly(4);
    }
}
