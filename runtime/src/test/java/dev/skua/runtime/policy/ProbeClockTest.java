package dev.skua.runtime.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ProbeClockTest {
    @Test
    void theWaitForATickIsExponentialFromAnyTime() {
        ProbeClock clock = new ProbeClock(1, 0, 0, 0);
        SplittableRandom busy = new SplittableRandom(1);
        int waits = 200_000;
        double sum = 0;
        int beyond = 0;
        double time = 0;
        for (int wait = 0; wait < waits; wait++) {
            double tick = clock.tickAfter(time, 0, 3);
            sum += tick - time;
            beyond += tick - time > 1 ? 1 : 0;
            time = busy.nextBoolean() ? tick : tick + busy.nextDouble();
        }
        assertThat(sum / waits).isCloseTo(1 / 3.0, withinPercentage(1));
        assertThat((double) beyond / waits).isCloseTo(Math.exp(-3), withinPercentage(4));
    }

    @Test
    void aClockThatWasHeldUpFallsIntoStepAgain() {
        ProbeClock prompt = new ProbeClock(1, 0, 0, 0);
        ProbeClock late = new ProbeClock(1, 0, 0, 0);
        double tick = 0;
        while (tick <= 5) {
            tick = prompt.tickAfter(tick, 0, 3);
        }
        assertThat(late.tickAfter(5, 0, 3)).isEqualTo(tick);
        assertThat(late.choicesAt(tick).nextLong())
                .isEqualTo(prompt.choicesAt(tick).nextLong());
        assertThat(new ProbeClock(1, 0, 1, 0).tickAfter(5, 0, 3)).isNotEqualTo(tick);
    }

    @Test
    void extremeRatesEnd() {
        ProbeClock clock = new ProbeClock(1, 0, 0, 0);
        assertThat(clock.tickAfter(1, 0, 0)).isInfinite();
        assertThat(clock.tickAfter(1e15, 0, 1e6)).isEqualTo(1e15);
    }
}
