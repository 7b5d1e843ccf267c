package dev.skua.planner.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.skua.workloads.Randomness;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class JobsTest {
    /** Many share an arrival. Each has its id as its size. */
    private static Jobs inAnyOrder(int count, Randomness random) {
        Jobs.Builder jobs = new Jobs.Builder(0);
        jobs.accept(-1, count, count);
        IntStream.range(0, count).forEach(id -> jobs.accept(random.nextInt(count), id, id));
        return jobs.build();
    }

    @Property(seed = "1", tries = 200)
    void jobsAreSortedWithTheirSizesAndIds(@ForAll long seed) {
        Randomness random = new Randomness(seed, 0);
        int count = 1 + random.nextInt(100);
        Jobs jobs = inAnyOrder(count, random);
        assertThat(jobs.arrivals()).isSorted();
        assertThat(IntStream.rangeClosed(0, count).map(jobs::id).sorted())
                .isEqualTo(IntStream.rangeClosed(0, count).boxed().toList());
        assertThat(IntStream.rangeClosed(0, count)).allMatch(job -> jobs.size(job) == jobs.id(job));
    }

    @Property(seed = "2", tries = 200)
    void aResampleIsInOrderAndHasWhatItSays(@ForAll long seed) {
        Randomness random = new Randomness(seed, 0);
        Traffic drawn = new Blocks(inAnyOrder(1 + random.nextInt(300), random)).resample(random);
        List<Double> arrivals = new ArrayList<>();
        double[] work = {0};
        drawn.play(0, (arrival, size, id) -> {
            arrivals.add(arrival);
            work[0] += size;
        });
        assertThat(arrivals).isSorted().hasSize(drawn.jobs()).allMatch(arrival -> arrival < drawn.span());
        assertThat(work[0]).isCloseTo(drawn.jobs() * drawn.meanSize(), within(1e-6));
    }

    @Property(seed = "3", tries = 50)
    void burstsThatComeAtIntervalsNeverMeetInAResample(@ForAll long seed) {
        Randomness random = new Randomness(seed, 0);
        Jobs.Builder jobs = new Jobs.Builder(0);
        int bursts = 2 + random.nextInt(100);
        IntStream.range(0, 10 * bursts)
                .forEach(job -> jobs.accept(Math.floorDiv(job, 10) + random.nextDouble() / 1000, 1, job));
        Jobs drawn = Jobs.of(new Blocks(jobs.build()).resample(random), 0);
        assertThat(drawn.busiest(0.9).jobs()).isEqualTo(10);
    }
}
