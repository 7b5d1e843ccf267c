package dev.skua.experiment.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.workloads.Randomness;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class TimeSeriesTest {
    /** Responses of an M/M/1 queue, by Lindley's recursion, from a backlog of {@code start}. */
    static Summary queue(long seed, double load, double start, double end) {
        Randomness random = new Randomness(seed, 0);
        TimeSeries series = new TimeSeries();
        double backlog = start;
        for (double time = 0; time < end; ) {
            backlog += random.nextExponential();
            series.record(time, backlog);
            double gap = random.nextExponential() / load;
            time += gap;
            backlog = Math.max(0, backlog - gap);
        }
        return series.summarize(series.warmUp(end), end).orElseThrow();
    }

    @Tag("long")
    @Test
    void intervalsCoverTheKnownMeanAbout95TimesIn100() {
        long covered = LongStream.range(0, 600)
                .mapToObj(seed -> queue(seed, 0.7, 0, 100_000).batches())
                .filter(batches -> Math.abs(batches.mean() - 1 / 0.3) <= batches.halfWidth())
                .count();
        // Three standard deviations of a binomial count.
        assertThat(covered).isBetween(570L - 16, 570L + 16);
    }

    @Tag("long")
    @Test
    void quantileIntervalsCoverTheKnownQuantileAbout95TimesIn100() {
        long covered = LongStream.range(0, 300)
                .mapToObj(seed ->
                        queue(seed, 0.5, 0, 100_000).estimate().intervals().get("p99"))
                .filter(interval -> interval.get(0) <= 2 * Math.log(100) && 2 * Math.log(100) <= interval.get(1))
                .count();
        assertThat(covered).isBetween(285L - 12, 285L + 12);
    }

    @Test
    void theWarmUpOfAnOverfullStartIsLeftOutOfMeanAndQuantiles() {
        Summary summary = queue(1, 0.5, 500_000, 4_000_000);
        // The backlog takes a million to drain, and the rule cuts at most half of a run.
        assertThat(summary.start()).isBetween(1e6, 2e6);
        assertThat(summary.estimate().mean()).isCloseTo(2, withinPercentage(3));
        assertThat(summary.estimate().p99()).isCloseTo(2 * Math.log(100), withinPercentage(4));
        assertThat(summary.doubt(0.05, false)).isEmpty();
        assertThat(summary.doubt(0.001, false).orElseThrow().text()).contains("0.1% asked for");
    }

    @Test
    void aGrowingQueueIsDoubtedHoweverLooseThePrecision() {
        assertThat(queue(1, 1.001, 0, 4e6).batches().unsteadiness()).isPresent();
    }

    @Property(seed = "14", tries = 200)
    void bucketsAreHdrHistogramsOwn(@ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int digits) {
        SplittableRandom random = new SplittableRandom(seed);
        Buckets buckets = new Buckets(digits);
        Histogram direct = new Histogram(digits);
        LongStream.generate(() -> random.nextLong(1L << random.nextInt(40)))
                .limit(100)
                .forEach(value -> {
                    buckets.record(value);
                    direct.recordValue(value);
                });
        assertThat(buckets.histogram()).isEqualTo(direct);
    }

    @Test
    void aHandfulOfJobsGivesNoEstimate() {
        TimeSeries series = new TimeSeries();
        series.record(5, 1);
        assertThat(series.summarize(0, 10)).isEmpty();
    }
}
