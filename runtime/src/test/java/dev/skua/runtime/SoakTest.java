package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.core.Settings.Tuning;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Random pools under random mixes of work. Two million tasks by default; {@code -Dsoak.tasks} and {@code -Dsoak.seed} change that. */
class SoakTest {
    private static final int ROUND = 100_000;

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void everyIdentityIsSeenExactlyOnce() throws InterruptedException {
        long tasks = Long.getLong("soak.tasks", 2_000_000);
        SplittableRandom random = new SplittableRandom(Long.getLong("soak.seed", 1));
        long stolen = 0;
        for (long done = 0; done < tasks; done += ROUND) {
            StealPolicy policy = random.nextInt(5) == 0
                    ? StealPolicy.threshold(2 + random.nextInt(8))
                    : Pools.all().get(random.nextInt(Pools.all().size()));
            Scheduler.Builder builder = Scheduler.builder()
                    .workers(1 + random.nextInt(8))
                    .policy(policy)
                    .maxSpareThreads(random.nextInt(4));
            Scheduler pool = (random.nextBoolean()
                            ? builder
                            : builder.tuning(Tuning.tinyQueuesFrom(Long.MAX_VALUE - random.nextInt(1000))))
                    .build();
            Round round = new Round(pool, new AtomicIntegerArray(ROUND), new CountDownLatch(ROUND));
            long seed = random.nextLong();
            Thread second = new Thread(() -> round.feed(ROUND / 2, ROUND, new SplittableRandom(seed)));
            second.start();
            round.feed(0, ROUND / 2, random);
            second.join();
            Pools.await(round.left());
            pool.close();
            assertThat(IntStream.range(0, ROUND).filter(id -> round.seen().get(id) != 1))
                    .as("under %s", policy)
                    .isEmpty();
            stolen += pool.stats().tasksStolen();
        }
        System.out.printf(Locale.ROOT, "soak: %,d tasks, each seen once; %,d moved by steals%n", tasks, stolen);
    }

    private record Round(Scheduler pool, AtomicIntegerArray seen, CountDownLatch left) {
        void feed(int from, int to, SplittableRandom random) {
            for (int next = from; next < to; ) {
                int start = next;
                int end = Math.min(to, start + 1 + random.nextInt(1 << random.nextInt(12)));
                SplittableRandom own = random.split();
                pool.execute(() -> spread(start, end, own));
                next = end;
            }
        }

        /** Is the task {@code from}, and passes the rest of the range on as jobs or forks. */
        int spread(int from, int to, SplittableRandom random) {
            seen.incrementAndGet(from);
            List<Task<Integer>> forks = new ArrayList<>();
            for (int next = from + 1; next < to; ) {
                int start = next;
                int end = start + 1 + random.nextInt(to - start);
                SplittableRandom own = random.split();
                if (random.nextInt(3) == 0) {
                    pool.execute(() -> spread(start, end, own));
                } else {
                    forks.add(Task.of(() -> spread(start, end, own)).fork());
                }
                next = end;
            }
            if (random.nextInt(2000) == 0) {
                Scheduler.blocking(() -> 0);
            }
            if (random.nextBoolean()) {
                Collections.reverse(forks);
            }
            forks.forEach(Task::join);
            left.countDown();
            return 0;
        }
    }
}
