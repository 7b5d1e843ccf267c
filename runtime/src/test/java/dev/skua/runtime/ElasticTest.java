package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("FutureReturnValueIgnored")
class ElasticTest {
    private static Scheduler.Builder elastic(int workers) {
        return Scheduler.builder().workers(workers).elastic(true);
    }

    private static List<Thread> threadsOf(String name) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith(name + "-"))
                .toList();
    }

    enum Block {
        FUTURE,
        QUEUE,
        MONITOR,
        WAIT,
        SLEEP,
        SOCKET;

        /** Blocks in this way until a job of the pool has run. */
        int untilJobRuns(Scheduler pool) throws Exception {
            switch (this) {
                case FUTURE -> CompletableFuture.runAsync(() -> {}, pool).join();
                case QUEUE -> {
                    LinkedBlockingQueue<Integer> queue = new LinkedBlockingQueue<>();
                    pool.execute(() -> queue.add(1));
                    queue.take();
                }
                case MONITOR -> enterMonitor(pool);
                case WAIT -> waitOnMonitor(pool);
                case SLEEP -> {
                    for (Future<?> job = pool.submit(() -> {}); !job.isDone(); ) {
                        Thread.sleep(1);
                    }
                }
                case SOCKET -> readSocket(pool);
            }
            return 1;
        }

        private static void enterMonitor(Scheduler pool) {
            Object monitor = Task.of(() -> 0); // The library's public objects are their users' to lock.
            CountDownLatch held = new CountDownLatch(1);
            CountDownLatch ran = new CountDownLatch(1);
            new Thread(() -> {
                        synchronized (monitor) {
                            held.countDown();
                            Pools.await(ran);
                        }
                    })
                    .start();
            Pools.await(held);
            pool.execute(ran::countDown);
            synchronized (monitor) {
                assertThat(ran.getCount()).isZero();
            }
        }

        private static void waitOnMonitor(Scheduler pool) throws InterruptedException {
            AtomicBoolean ran = new AtomicBoolean();
            synchronized (ran) {
                pool.execute(() -> {
                    synchronized (ran) {
                        ran.set(true);
                        ran.notifyAll();
                    }
                });
                while (!ran.get()) {
                    ran.wait();
                }
            }
        }

        private static void readSocket(Scheduler pool) throws IOException {
            InetAddress loopback = InetAddress.getLoopbackAddress();
            try (ServerSocket server = new ServerSocket(0, 1, loopback);
                    Socket client = new Socket(loopback, server.getLocalPort());
                    Socket served = server.accept()) {
                pool.submit(() -> {
                    client.getOutputStream().write(7);
                    return null;
                });
                assertThat(served.getInputStream().read()).isEqualTo(7);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWorkerThatIsBlockedInAnyWayGetsASpare(Block block) throws Exception {
        for (StealPolicy policy : Pools.all()) {
            try (Scheduler pool = elastic(2).policy(policy).build()) {
                List<Future<Integer>> jobs = Stream.generate(() -> pool.submit(() -> block.untilJobRuns(pool)))
                        .limit(4)
                        .toList();
                for (Future<Integer> job : jobs) {
                    assertThat(job.get()).isEqualTo(1);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void itGrowsUntilAllPartiesOfAPhaserHaveCome(StealPolicy policy) {
        Phaser phaser = new Phaser(20);
        try (Scheduler pool = elastic(2).policy(policy).build()) {
            IntStream.range(0, 20).forEach(i -> pool.execute(phaser::arriveAndAwaitAdvance));
        }
        assertThat(phaser.getPhase()).isEqualTo(1);
    }

    @Test
    void aRoundOfManyWorkersMayTakeLongerThanATick() {
        CountDownLatch all = new CountDownLatch(1001);
        try (Scheduler pool = elastic(1000).stackSize(256 << 10).build()) {
            IntStream.range(0, 1001)
                    .forEach(i -> pool.execute(() -> {
                        all.countDown();
                        Pools.await(all);
                    }));
        }
        assertThat(all.getCount()).isZero();
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void theWatcherTriesAgainToStartAThread(StealPolicy policy) throws Exception {
        AtomicInteger tries = new AtomicInteger();
        ThreadFactory flaky = job -> tries.incrementAndGet() < 4 ? null : new Thread(job);
        try (Scheduler pool = elastic(2).policy(policy).threadFactory(flaky).build()) {
            assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
        }
    }

    @Test
    void aJobThatComesLongAfterTheWorkerBlockedIsSeen() throws Exception {
        try (Scheduler pool = elastic(1).keepAlive(Pools.BRIEF).name("late").build()) {
            CountDownLatch release = Pools.occupy(pool);
            for (int round = 0; round < 3; round++) {
                Pools.eventually(() -> threadsOf("late").size() == 1);
                assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
            }
            release.countDown();
        }
    }

    @Test
    void jobsThatOnlyComputeAddNoThreadsOnACrowdedHost() throws Exception {
        AtomicBoolean stop = new AtomicBoolean();
        for (int i = 0; i < 8 * Runtime.getRuntime().availableProcessors(); i++) {
            new Thread(() -> {
                        while (!stop.get()) {
                            Thread.onSpinWait();
                        }
                    })
                    .start();
        }
        Set<Thread> used = ConcurrentHashMap.newKeySet();
        Runnable job = () -> {
            used.add(Thread.currentThread());
            Pools.spin(30_000_000);
        };
        job.run(); // A class that is being loaded does block those who need it.
        used.clear();
        try (Scheduler pool = elastic(2).build()) {
            IntStream.range(0, 40).forEach(i -> pool.execute(job));
        } finally {
            stop.set(true);
        }
        assertThat(used).hasSizeLessThanOrEqualTo(2);
    }

    @Test
    void aWorkerThatComputesAgainCountsAgain() {
        try (Scheduler pool = elastic(1).build()) {
            CountDownLatch release = new CountDownLatch(1);
            AtomicBoolean stop = new AtomicBoolean();
            Runnable compute = () -> {
                while (!stop.get()) {
                    Thread.onSpinWait();
                }
            };
            pool.execute(() -> {
                Pools.await(release);
                compute.run();
            });
            pool.execute(compute);
            pool.execute(() -> {});
            Pools.eventually(() -> pool.pool.idle.blocked() == 1);
            release.countDown();
            Pools.eventually(() -> pool.pool.idle.blocked() == 0);
            stop.set(true);
        }
    }

    @Test
    void threadsStartOnDemandAndAllEnd() throws Exception {
        try (Scheduler pool = elastic(4).keepAlive(Pools.BRIEF).name("demand").build()) {
            assertThat(threadsOf("demand")).isEmpty();
            for (int round = 0; round < 5; round++) {
                Callable<Integer> job = () -> Block.FUTURE.untilJobRuns(pool);
                assertThat(pool.invokeAll(List.of(job, job, job, job, job))).allMatch(Future::isDone);
                pool.schedule(() -> {}, 1, TimeUnit.MILLISECONDS).get();
                Pools.eventually(() -> threadsOf("demand").isEmpty());
            }
        }
    }

    @Test
    void theWatcherSleepsWhileNoTaskWaits() throws Exception {
        try (Scheduler pool = elastic(1).build()) {
            pool.submit(() -> Block.FUTURE.untilJobRuns(pool)).get();
            CountDownLatch release = Pools.occupy(pool);
            Pools.eventually(pool.pool.idle::isUnwatched);
            assertThat(pool.stats().waiting()).isZero();
            release.countDown();
        }
    }

    @Test
    void aForgottenPoolIsCollected() throws Exception {
        WeakReference<Object> forgotten = useAndForget();
        Pools.eventually(() -> {
            System.gc();
            return forgotten.refersTo(null);
        });
        assertThat(threadsOf("forgotten")).isEmpty();
    }

    private static WeakReference<Object> useAndForget() throws Exception {
        Scheduler pool = elastic(1).keepAlive(Pools.BRIEF).name("forgotten").build();
        pool.submit(() -> Block.FUTURE.untilJobRuns(pool)).get();
        pool.schedule(() -> {}, 1, TimeUnit.DAYS).cancel(false);
        return new WeakReference<>(pool.pool);
    }

    @Test
    void noJobIsLostToAThreadThatIsJustEnding() throws Exception {
        try (Scheduler pool = elastic(2).keepAlive(Duration.ZERO).build()) {
            for (int i = 0; i < 3000; i++) {
                assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
                Pools.spin(i * 20L);
            }
        }
    }

    @Test
    void atTheCapItSaysOnceWhatTheThreadsAreBlockedOn() throws InterruptedException {
        Warnings warnings = new Warnings("capped");
        List<String> messages = warnings.messages;
        try (warnings;
                Scheduler pool = elastic(1).maxSpareThreads(2).name("capped").build()) {
            CountDownLatch release = new CountDownLatch(1);
            IntStream.range(0, 5).forEach(i -> pool.execute(() -> Pools.await(release)));
            Pools.eventually(() -> !messages.isEmpty());
            Pools.eventually(() -> pool.toString().contains("blocked=3"));
            Thread.sleep(100); // Many looks of the watcher, none of which may add a thread or a warning.
            assertThat(pool.toString()).contains("threads=3", "blocked=3", "waiting=2");
            release.countDown();
        }
        assertThat(messages)
                .singleElement()
                .asString()
                .contains("capped", "cap of 2", "3 in java.util.concurrent.CountDownLatch.await", "Pools.await");
    }
}
