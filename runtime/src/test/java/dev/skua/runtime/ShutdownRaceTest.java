package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ShutdownRaceTest {
    private static final int JOBS = 3000;

    private record Job(int id, AtomicIntegerArray fates, Consumer<Integer> then) implements Runnable {
        @Override
        public void run() {
            fates.incrementAndGet(id);
            then.accept(id);
        }
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void eachJobIsRunRejectedOrReturnedExactlyOnce(StealPolicy policy) throws InterruptedException {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 300; round++) {
            race(Pools.of(1 + random.nextInt(4), policy), random.nextInt(JOBS / 2), random.nextInt(3));
        }
    }

    /** Two threads submit jobs, each of which submits a child, and the pool is shut down after so many have been offered. */
    private static void race(Scheduler pool, int offeredFirst, int ending) throws InterruptedException {
        AtomicIntegerArray fates = new AtomicIntegerArray(2 * JOBS);
        AtomicIntegerArray offered = new AtomicIntegerArray(2 * JOBS);
        AtomicInteger next = new AtomicInteger();
        AtomicInteger accepted = new AtomicInteger();
        AtomicInteger returned = new AtomicInteger();
        Consumer<Job> offer = job -> {
            offered.set(job.id(), 1);
            try {
                pool.execute(job);
                accepted.incrementAndGet();
            } catch (RejectedExecutionException e) {
                fates.incrementAndGet(job.id());
            }
        };
        Runnable submitter = () -> {
            for (int id = next.getAndIncrement(); id < JOBS; id = next.getAndIncrement()) {
                offer.accept(new Job(id, fates, parent -> offer.accept(new Job(JOBS + parent, fates, child -> {}))));
                if (id == offeredFirst) {
                    if (ending != 0) {
                        pool.shutdown();
                    }
                    if (ending != 1) {
                        for (Runnable job : pool.shutdownNow()) {
                            fates.incrementAndGet(((Job) job).id());
                            returned.incrementAndGet();
                        }
                    }
                }
            }
        };
        Thread other = new Thread(submitter);
        other.start();
        submitter.run();
        other.join();
        assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        assertThat(IntStream.range(0, 2 * JOBS).filter(id -> fates.get(id) != offered.get(id)))
                .isEmpty();
        assertThat(pool.stats().submitted())
                .isEqualTo(accepted.get())
                .isEqualTo(pool.stats().completed() + returned.get());
        assertThat(pool.stats().waiting()).isZero();
    }
}
