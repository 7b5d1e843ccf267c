package dev.skua.live.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.ServiceLaw;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DrawnJobsTest {
    private static Optional<Doubt> doubt(ServiceLaw law, long seed) {
        QueueingSystem system =
                QueueingSystem.of(Scenario.STREAM.with(Keys.SERVICE, law).with(Keys.SEED, seed));
        TimeSeries responses = new TimeSeries();
        ArrivalStream jobs = system.schedule(1, 0).arrivals(0);
        for (; jobs.time() < 10_000; jobs.advance()) {
            responses.record(jobs.time(), jobs.size());
        }
        return DrawnJobs.upTo(system, 1, 10_000)
                .doubt(responses.summarize(0, 10_000).orElseThrow());
    }

    @Test
    void aLiveRunThatHasMetNoLongJobIsDoubted() {
        // Three figures are tested, and each strays about once in sixty times.
        assertThat(LongStream.range(0, 200)
                        .filter(seed ->
                                doubt(new ServiceLaw.Exponential(), seed).isPresent())
                        .count())
                .isLessThan(20);
        assertThat(doubt(new ServiceLaw.Bimodal(1e-7, 1e6), 1).orElseThrow().text())
                .contains("mean size");
    }
}
