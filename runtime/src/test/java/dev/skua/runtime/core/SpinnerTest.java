package dev.skua.runtime.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class SpinnerTest {
    private final Spinner patient = new Spinner(TimeUnit.DAYS.toNanos(1));
    private final JobFuture<Integer> future = new JobFuture<>(() -> 1);

    @Test
    void aSpinLooksUntilItSeesTheEnd() {
        new Thread(future).start();
        assertThat(patient.seesEnd(future, Long.MAX_VALUE)).isTrue();
    }

    @Test
    void aSpinEndsWithTheCallersTime() {
        assertThat(patient.seesEnd(future, 0)).isFalse();
    }
}
