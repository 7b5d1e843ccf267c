package dev.skua.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WorkloadTest {
    private static final int JOBS = 400_000;

    private static List<Double> firstJobs(long seed, int worker) {
        ArrivalStream stream = Workload.plain(new ServiceLaw.Exponential(), seed).stream(worker, 0.8);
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
        ArrivalStream stream = Workload.plain(new ServiceLaw.Exponential(), 1).stream(0, 0.5);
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
}
