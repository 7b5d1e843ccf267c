package dev.skua.runtime.idle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SpinnerTest {
    private final Spinner patient = new Spinner(TimeUnit.DAYS.toNanos(1));
    private final AtomicInteger looks = new AtomicInteger();

    @Test
    void aSpinLooksUntilItSeesTheEnd() {
        assertThat(patient.sees(looks, count -> count.incrementAndGet() == 100, Long.MAX_VALUE))
                .isTrue();
        assertThat(looks).hasValue(100);
    }

    @Test
    void aSpinEndsWithTheCallersTime() {
        assertThat(patient.sees(looks, count -> count.incrementAndGet() == 100, 0))
                .isFalse();
        assertThat(looks).hasValue(1);
    }
}
