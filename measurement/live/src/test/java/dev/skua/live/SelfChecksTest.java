package dev.skua.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.scenario.TaskKind;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class SelfChecksTest {
    private static SelfChecks.Tally healthy() {
        SelfChecks.Tally tally = new SelfChecks.Tally();
        tally.offered = tally.arrivals = tally.completed = tally.loadSamples = 10_000;
        tally.arrivalSpan = 20_000;
        tally.askedTime = tally.givenTime = tally.waitTime = 10_000;
        tally.sampledJobTime = 20_000;
        return tally;
    }

    private static List<String> failures(Consumer<SelfChecks.Tally> fault) {
        SelfChecks.Tally tally = healthy();
        fault.accept(tally);
        return SelfChecks.of(tally, 0.5, 1, TaskKind.SPIN).failures();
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
                .contains("sampled queues");
    }
}
