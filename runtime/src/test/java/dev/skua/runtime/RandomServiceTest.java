package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.programs.RandomServices;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The first 20 seeds. {@code -Dprograms.seed} moves the first, and {@code -Dprograms.seconds} goes on for so long. */
class RandomServiceTest {
    private static final int LEAST_PROGRAMS = 20;

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void whatThePoolsOfTheJdkFinishASchedulerFinishes() throws InterruptedException {
        long first = Long.getLong("programs.seed", 0);
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.getLong("programs.seconds", 0));
        RandomServices services = new RandomServices();
        long seed = first;
        for (; seed - first < LEAST_PROGRAMS || System.nanoTime() - end < 0; seed++) {
            assertThat(services.run(seed)).isEmpty();
        }
        System.out.println("random services: seeds " + first + " to " + (seed - 1) + " finished; " + services.tested);
        assertThat(services.tested).containsKeys(RandomServices.Claim.values());
    }
}
