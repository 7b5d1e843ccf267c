package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.core.Worker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a joiner runs, and what it does when there is nothing to run. */
@SuppressWarnings("FutureReturnValueIgnored")
class JoinRuleTest {
    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void siblingsMayJoinEarlierOnesEvenWithNoSpare(StealPolicy policy) {
        try (Scheduler pool =
                Scheduler.builder().workers(3).policy(policy).maxSpareThreads(0).build()) {
            for (int seed = 0; seed < 500; seed++) {
                Random random = new Random(seed);
                assertThat(pool.invoke(Task.of(() -> joinBackwards(random)))).isEqualTo(100);
            }
        }
    }

    private static int joinBackwards(Random random) {
        List<Task<Integer>> tasks = new ArrayList<>(List.of(Task.of(() -> 1).fork()));
        for (int i = 1; i < 100; i++) {
            Task<Integer> one = tasks.get(random.nextInt(i));
            Task<Integer> other = tasks.get(random.nextInt(i));
            tasks.add(Task.of(() -> one.join() * other.join()).fork());
        }
        Collections.shuffle(tasks, random);
        return tasks.stream().mapToInt(Task::join).sum();
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void invokeAllRunsEachTaskOnceWhateverHappenedToItBefore(StealPolicy policy) {
        try (Scheduler pool = Scheduler.builder().workers(2).policy(policy).build()) {
            for (int seed = 0; seed < 2000; seed++) {
                Random random = new Random(seed);
                AtomicInteger runs = new AtomicInteger();
                Task<Integer> foreign = Task.of(runs::incrementAndGet);
                int distinct = pool.invoke(Task.of(() -> invokeMixed(pool, foreign, runs, random)));
                assertThat(runs).as("seed %d", seed).hasValue(distinct);
            }
        }
    }

    /** Invokes tasks that are new, made elsewhere, forked, submitted, done or repeated, and returns how many differ. */
    private static int invokeMixed(Scheduler pool, Task<Integer> foreign, AtomicInteger runs, Random random) {
        List<Task<Integer>> tasks = new ArrayList<>();
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            Task<Integer> task = Task.of(runs::incrementAndGet);
            switch (random.nextInt(6)) {
                case 0 -> task.fork();
                case 1 -> task.invoke();
                case 2 -> pool.submit(task);
                case 3 -> task = foreign;
                case 4 -> tasks.add(task);
                default -> {}
            }
            tasks.add(task);
        }
        if (tasks.size() == 2) {
            Task.invokeAll(tasks.get(0), tasks.get(1));
        } else {
            Task.invokeAll(tasks);
        }
        assertThat(tasks).allMatch(Task::isDone);
        return (int) tasks.stream().distinct().count();
    }

    @Test
    void aJoinerRunsItsTargetAndNotTheForkAboveIt() {
        try (Scheduler pool = Pools.of(1)) {
            List<String> order = new ArrayList<>();
            pool.invoke(Task.of(() -> {
                Task<Boolean> target = Task.of(() -> order.add("target")).fork();
                Task<Boolean> above = Task.of(() -> order.add("above")).fork();
                return target.join() && order.add("joiner") && above.join();
            }));
            assertThat(order).containsExactly("target", "joiner", "above");
        }
    }

    @Test
    void aForkThatIsNeverJoinedMayJoinTheJoinerOfItsForker() {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch stolen = new CountDownLatch(1);
            CountDownLatch started = new CountDownLatch(1);
            AtomicReference<Task<Integer>> joiner = new AtomicReference<>();
            Task<Integer> descendant = Task.of(() -> {
                started.countDown();
                return joiner.get().join() + 1;
            });
            joiner.set(Task.of(() -> {
                Task<Integer> target = Task.of(() -> {
                            descendant.fork();
                            stolen.countDown();
                            Pools.await(started);
                            return 1;
                        })
                        .fork();
                Pools.await(stolen);
                return target.join() + 1;
            }));
            pool.invoke(joiner.get());
            assertThat(descendant.join()).isEqualTo(3);
        }
    }

    /** The target waits until its fork has run, and forks only once the joiner has parked. */
    @ParameterizedTest
    @ValueSource(ints = {0, 256})
    void aParkedJoinerIsWokenToHelp(int spares) {
        try (Scheduler pool =
                Scheduler.builder().workers(2).maxSpareThreads(spares).build()) {
            CountDownLatch stolen = new CountDownLatch(1);
            CountDownLatch helped = new CountDownLatch(1);
            Task<Thread> piece = Task.of(() -> {
                helped.countDown();
                return Thread.currentThread();
            });
            Task<Integer> own = Task.of(() -> {
                Pools.await(helped);
                return 0;
            });
            Thread joiner = pool.invoke(Task.of(() -> {
                Thread self = Thread.currentThread();
                Task<Integer> target = Task.of(() -> {
                            stolen.countDown();
                            Pools.eventually(() -> pool.pool.idle.blocked() == 1 && Pools.isWaiting(self));
                            if (spares == 0) {
                                piece.fork();
                                return own.invoke();
                            }
                            Task.invokeAll(own, piece);
                            return 0;
                        })
                        .fork();
                Pools.await(stolen);
                target.join();
                return self;
            }));
            assertThat(piece.join()).isSameAs(joiner);
        }
    }

    @Test
    void joinersLeaveRoomForTheJobThatTheyAllWaitFor() {
        try (Scheduler pool = Pools.of(2)) {
            CompletableFuture<Integer> reply = new CompletableFuture<>();
            Future<Integer> sum = pool.submit(Task.of(() -> {
                Task<Integer> shared =
                        Task.of(() -> Scheduler.blocking(reply::join)).fork();
                List<Task<Integer>> users = Stream.generate(
                                () -> Task.of(shared::join).fork())
                        .limit(8)
                        .toList();
                return users.stream().mapToInt(Task::join).sum();
            }));
            Pools.eventually(() -> pool.pool.idle.blocked() >= 8);
            pool.execute(() -> reply.complete(1));
            Pools.eventually(sum::isDone);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWaitingJoinerSleepsAndKeepsItsStatus(boolean interrupted) throws Exception {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch stolen = new CountDownLatch(1);
            assertThat(pool.submit(() -> {
                                Thread joiner = Thread.currentThread();
                                Task<Boolean> watcher = Task.of(() -> {
                                            stolen.countDown();
                                            Pools.eventually(
                                                    () -> pool.pool.idle.blocked() == 1 && Pools.isWaiting(joiner));
                                            // A park with the status set would return at once, again and again.
                                            return joiner.isInterrupted();
                                        })
                                        .fork();
                                stolen.await();
                                if (interrupted) {
                                    joiner.interrupt();
                                }
                                return List.of(watcher.join(), Thread.interrupted());
                            })
                            .get())
                    .containsExactly(false, interrupted);
        }
    }

    @Test
    void aTaskRunsInThePoolThatItWasGivenTo() {
        try (Scheduler one = Pools.of(1);
                Scheduler other = Scheduler.builder().workers(1).name("other").build()) {
            CountDownLatch release = Pools.occupy(other);
            Task<String> submitted = Task.of(() -> Thread.currentThread().getName());
            other.submit(submitted);
            List<Task<String>> waits = List.of(
                    Task.of(submitted::join),
                    Task.of(submitted::invoke),
                    Task.of(() -> submitted.fork().join()));
            waits.forEach(one::submit);
            Pools.eventually(() -> one.pool.idle.blocked() == waits.size());
            release.countDown();
            assertThat(waits).allMatch(wait -> wait.join().equals("other-0"));
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void aTaskRunsOnceHoweverOftenItIsStarted(StealPolicy policy) {
        AtomicInteger runs = new AtomicInteger();
        try (Scheduler pool = Pools.of(3, policy)) {
            for (int i = 0; i < 2000; i++) {
                Task<Integer> task = Task.of(runs::incrementAndGet);
                pool.submit(Task.of(() -> task.fork().fork().invoke()));
                pool.submit(Task.of(() -> Task.invokeAll(List.of(task, task, task))));
                pool.submit(task);
                pool.invoke(task);
            }
        }
        assertThat(runs).hasValue(2000);
    }

    @Test
    void aRejectionElsewhereDoesNotStrandATask() throws Exception {
        Scheduler closed = Pools.of(1);
        closed.close();
        try (Scheduler pool = Pools.of(1);
                Scheduler rival = Pools.of(1)) {
            for (int i = 0; i < 20_000; i++) {
                Task<Integer> task = Task.of(() -> 1);
                rival.submit(() -> closed.submit(task));
                assertThat(pool.submit(task).get()).isEqualTo(1);
            }
        }
    }

    @Test
    void forksThatAnotherWorkerRunsDoNotPileUp() {
        try (Scheduler pool = Pools.of(2, StealPolicy.none())) {
            SynchronousQueue<Task<Long>> handOver = new SynchronousQueue<>();
            pool.pool.admission.submitTo(pool.pool.registry.fixed(1), new FutureTask<>(() -> {
                for (int i = 0; i < 5000; i++) {
                    handOver.take().join();
                }
                return 0;
            }));
            FutureTask<Integer> left = new FutureTask<>(() -> {
                for (int i = 0; i < 5000; i++) {
                    handOver.put(new Fib(1).fork());
                }
                return Worker.current().forks.size();
            });
            pool.pool.admission.submitTo(pool.pool.registry.fixed(0), left);
            assertThat(left).succeedsWithin(1, TimeUnit.MINUTES).matches(size -> size < 200);
        }
    }

    @Test
    void aJoinerHelpsPastTheRestOfAStolenBatch() {
        try (Scheduler pool = Scheduler.builder().workers(2).maxSpareThreads(0).build()) {
            CountDownLatch release = Pools.occupy(pool);
            CountDownLatch stolen = new CountDownLatch(1);
            CountDownLatch helped = new CountDownLatch(1);
            Task<Integer> target = Task.of(() -> {
                Task.invokeAll(
                        Task.of(() -> {
                            stolen.countDown();
                            Pools.await(helped);
                            return 0;
                        }),
                        Task.of(() -> {
                            helped.countDown();
                            return 0;
                        }));
                return Worker.current().forks.size();
            });
            int leftInThiefsDeque = pool.invoke(Task.of(() -> {
                target.fork();
                IntStream.range(0, 7).forEach(i -> new Fib(1).fork());
                release.countDown();
                Pools.await(stolen);
                return target.join();
            }));
            assertThat(leftInThiefsDeque).isPositive();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aJoinerStillHelpsOnceTheRestOfAStolenBatchHasGone(boolean thiefJoinsIt) {
        try (Scheduler pool = Scheduler.builder().workers(2).maxSpareThreads(0).build()) {
            CountDownLatch release = Pools.occupy(pool);
            CountDownLatch stolen = new CountDownLatch(1);
            CountDownLatch joined = new CountDownLatch(1);
            CountDownLatch helped = new CountDownLatch(1);
            List<Fib> rest = Stream.generate(() -> new Fib(1)).limit(15).toList();
            CountDownLatch forked = new CountDownLatch(1);
            Task<Boolean> waiting = Task.of(() -> {
                forked.countDown();
                Pools.await(helped);
                return true;
            });
            Task<Boolean> target = Task.of(() -> {
                stolen.countDown();
                Pools.await(joined);
                rest.forEach(Task::join);
                new Fib(1).fork().join();
                assertThat(Worker.current().forks.countUnspent()).isZero();
                Task.invokeAll(waiting, Task.of(() -> {
                    helped.countDown();
                    return true;
                }));
                return waiting.join();
            });
            Task<Boolean> root = Task.of(() -> {
                target.fork();
                rest.forEach(Task::fork);
                release.countDown();
                Pools.await(stolen);
                if (!thiefJoinsIt) {
                    rest.forEach(Task::join);
                }
                joined.countDown();
                Pools.await(forked);
                return target.join();
            });
            assertThat(pool.invoke(root)).isTrue();
        }
    }

    @Test
    void aTaskThatForEverJoinsOlderForksDoesNotPileThemUp() {
        try (Scheduler pool = Pools.of(1)) {
            int most = pool.invoke(Task.of(() -> {
                new Fib(1).fork();
                int size = 0;
                Task<Long> older = new Fib(1).fork();
                for (int i = 0; i < 100_000; i++) {
                    Task<Long> newer = new Fib(1).fork();
                    older.join();
                    older = newer;
                    size = Math.max(size, Worker.current().forks.size());
                }
                return size;
            }));
            assertThat(most).isLessThan(200);
        }
    }
}
