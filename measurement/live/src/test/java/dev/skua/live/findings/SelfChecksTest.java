package dev.skua.live.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.live.run.Tally;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class SelfChecksTest {
    private static Tally healthy() {
        Tally tally = new Tally();
        tally.offered = tally.arrivals = tally.completed = tally.loadSamples = 10_000;
        tally.arrivalSpan = 20_000;
        tally.askedTime = tally.givenTime = tally.waitTime = 10_000;
        tally.sampledJobTime = 20_000;
        return tally;
    }

    private static List<String> failures(Consumer<Tally> fault) {
        Tally tally = healthy();
        fault.accept(tally);
        return SelfChecks.of(tally, 0.5, 1, TaskKind.SPIN, List.of()).failures().stream()
                .map(Doubt::text)
                .toList();
    }

    @Test
    void lateJobsAreNoFailureAsFarAsStallsExplainThem() {
        List<HostStalls> stalls = List.of(new HostStalls(new double[][] {{0, 100}}, false, false));
        Tally tally = healthy();
        tally.lagTime = tally.arrivals * 0.5;
        tally.waitTime += tally.lagTime;
        assertThat(SelfChecks.of(tally, 0.5, 1, TaskKind.SPIN, stalls)
                        .releaseLag()
                        .passed())
                .isTrue();
        tally.lagTime *= 2;
        assertThat(SelfChecks.of(tally, 0.5, 1, TaskKind.SPIN, stalls)
                        .releaseLag()
                        .passed())
                .isFalse();
    }

    @Test
    void eachFaultFailsItsOwnCheckAndNoOther() {
        assertThat(failures(tally -> {})).isEmpty();
        assertThat(failures(tally -> tally.completed--))
                .singleElement()
                .asString()
                .contains("exactly once");
        assertThat(failures(tally -> tally.arrivalSpan *= 1.1))
                .singleElement()
                .asString()
                .contains("rate");
        assertThat(failures(tally -> {
                    tally.lagTime = 2000;
                    tally.waitTime += 2000;
                }))
                .singleElement()
                .asString()
                .contains("late");
        assertThat(failures(tally -> tally.askedTime *= 0.95))
                .singleElement()
                .asString()
                .contains("time asked for");
        assertThat(failures(tally -> tally.sampledJobTime *= 1.2))
                .singleElement()
                .asString()
                .contains("sampled queue lengths");
    }
}
