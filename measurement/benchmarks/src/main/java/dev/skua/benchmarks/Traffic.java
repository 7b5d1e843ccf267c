package dev.skua.benchmarks;

import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/** Patterns of empty jobs, for any executor. Each returns when all its jobs have run. */
final class Traffic {
    static final int JOBS = 30_000;

    private static final int PAIRS = 50;

    private Traffic() {}

    /** Submits jobs that only count themselves, as fast as it can. */
    static long flood(Executor executor, int jobs) {
        LongAdder ran = new LongAdder();
        Runnable job = ran::increment;
        for (int i = 0; i < jobs; i++) {
            executor.execute(job);
        }
        while (ran.sum() < jobs) {
            LockSupport.parkNanos(1);
        }
        return ran.sum();
    }

    /**
     * A job that counts down and submits its partner, which may be itself. The padding prevents false sharing between
     * pairs.
     */
    @SuppressWarnings({"unused", "UnusedVariable"})
    private static final class Player implements Runnable {
        private final Executor executor;
        private final CountDownLatch done;
        private Player partner = this;
        private long left;
        private long played;
        private long p0, p1, p2, p3, p4, p5, p6;

        Player(Executor executor, CountDownLatch done, long left) {
            this.executor = executor;
            this.done = done;
            this.left = left;
        }

        @Override
        public void run() {
            played++;
            if (left == 1) {
                done.countDown();
            } else {
                partner.left = left - 1;
                executor.execute(partner);
            }
        }
    }

    /** Each job submits the next. */
    static long chain(Executor executor) throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        Player player = new Player(executor, done, JOBS);
        executor.execute(player);
        done.await();
        return player.played;
    }

    /** Pairs of actors, each of which wakes the other with a message. */
    static long pingPong(Executor executor) throws InterruptedException {
        CountDownLatch done = new CountDownLatch(PAIRS);
        Player[] players = new Player[PAIRS];
        for (int i = 0; i < PAIRS; i++) {
            players[i] = new Player(executor, done, JOBS / PAIRS);
            players[i].partner = new Player(executor, done, 0);
            players[i].partner.partner = players[i];
            executor.execute(players[i]);
        }
        done.await();
        return Arrays.stream(players)
                .mapToLong(player -> player.played + player.partner.played)
                .sum();
    }
}
