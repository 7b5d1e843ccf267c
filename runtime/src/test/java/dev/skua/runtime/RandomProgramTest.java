package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.core.Settings.Tuning;
import dev.skua.runtime.programs.RandomPrograms;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The first 1,000 seeds. {@code -Dprograms.seed} moves the first, and {@code -Dprograms.seconds} goes on for so long. */
class RandomProgramTest {
    private static final int LEAST_PROGRAMS = 1000;

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void everyProgramWithoutACycleFinishes() throws InterruptedException {
        long first = Long.getLong("programs.seed", 0);
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.getLong("programs.seconds", 0));
        long seed = first;
        for (; seed - first < LEAST_PROGRAMS || System.nanoTime() - end < 0; seed++) {
            assertThat(RandomPrograms.run(seed, Duration.ofSeconds(30), RandomProgramTest::tune))
                    .isEmpty();
        }
        System.out.println("random programs: seeds " + first + " to " + (seed - 1) + " finished");
    }

    /** Half the pools have queues that grow and wrap at once, no spin to hide a lost wake-up, and threads that retire at once. */
    private static void tune(Scheduler.Builder builder, SplittableRandom random) {
        if (random.nextBoolean()) {
            builder.tuning(new Tuning(true, Long.MAX_VALUE - random.nextInt(20), 0))
                    .keepAlive(Duration.ofNanos(random.nextInt(100_000)));
        }
    }
}
