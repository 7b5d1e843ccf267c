package dev.skua.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.TaskKind;
import java.util.List;
import java.util.Map;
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
        return SelfChecks.of(tally, 0.5, 1, TaskKind.SPIN).entrySet().stream()
                .filter(check -> !check.getValue().passed())
                .map(Map.Entry::getKey)
                .toList();
    }

    @Test
    void eachFaultFailsItsOwnCheckAndNoOther() {
        assertThat(failures(tally -> {})).isEmpty();
        assertThat(failures(tally -> tally.completed--)).containsExactly("jobsOut");
        assertThat(failures(tally -> tally.arrivalSpan *= 1.1)).containsExactly("arrivalRate");
        assertThat(failures(tally -> {
                    tally.lagTime = 2000;
                    tally.waitTime += 2000;
                }))
                .containsExactly("releaseLag");
        assertThat(failures(tally -> tally.askedTime *= 0.95)).containsExactly("serviceGiven");
        assertThat(failures(tally -> tally.sampledJobTime *= 1.2)).containsExactly("littlesLaw");
    }
}
