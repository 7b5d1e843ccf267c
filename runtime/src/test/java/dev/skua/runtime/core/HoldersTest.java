package dev.skua.runtime.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Task;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HoldersTest {
    private static final int SPARES = 3;

    @Property(seed = "1", tries = 200)
    void itFindsTheNextListedWorkerOrSpare(@ForAll @IntRange(min = 1, max = 200) int workers, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Holders holders = new Holders(workers);
        BitSet model = new BitSet();
        model.set(workers, workers + SPARES);
        for (int step = 0; step < 100; step++) {
            int worker = random.nextInt(workers);
            model.set(worker, random.nextInt(4) == 0);
            if (model.get(worker)) {
                holders.add(worker);
            } else {
                holders.remove(worker);
            }
            int from = random.nextInt(workers + SPARES);
            assertThat(holders.next(from)).isEqualTo(model.nextSetBit(from));
        }
    }

    @Test
    void aWorkerLeavesOnlyIfNoTaskWaits() throws Exception {
        try (Scheduler scheduler = Scheduler.builder().workers(1).build()) {
            Callable<Boolean> staysListed = () -> {
                Worker worker = Worker.current();
                worker.unlist();
                return worker.pool.holders.next(0) == 0;
            };
            Callable<List<Boolean>> tries = () -> {
                Task<Integer> fork = Task.of(() -> 1).fork();
                boolean withFork = staysListed.call();
                fork.join();
                boolean withNothing = staysListed.call();
                scheduler.execute(() -> {});
                return List.of(withFork, withNothing, staysListed.call());
            };
            // Only once the submitter has returned can it no longer set the bit.
            CountDownLatch submitted = new CountDownLatch(1);
            Future<List<Boolean>> seen = scheduler.submit(() -> {
                submitted.await();
                return tries.call();
            });
            submitted.countDown();
            assertThat(seen.get()).containsExactly(true, false, true);
        }
    }
}
