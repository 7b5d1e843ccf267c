package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ForkJoinTest {
    /** Counts the nodes of a random tree whose children are joined in a random order. */
    private static long count(long seed, int size) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Task<Long>> children = new ArrayList<>();
        for (int left = size - 1; left > 0; ) {
            int share = 1 + random.nextInt(left);
            long childSeed = random.nextLong();
            left -= share;
            children.add(Task.of(() -> count(childSeed, share)).fork());
        }
        Collections.shuffle(children, new Random(seed));
        return 1 + children.stream().mapToLong(Task::join).sum();
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void treesAreJoinedInAnyOrder(StealPolicy policy) {
        try (Scheduler pool = Pools.of(4, policy)) {
            LongStream.range(0, 40)
                    .forEach(seed -> assertThat(pool.invoke(Task.of(() -> count(seed, 5000))))
                            .isEqualTo(5000));
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void aTaskMayJoinOneForkedBeforeIt(StealPolicy policy) {
        try (Scheduler pool = Pools.of(3, policy)) {
            for (int round = 0; round < 300; round++) {
                long seed = round;
                assertThat(pool.invoke(Task.of(() -> {
                            List<Task<Integer>> chain =
                                    new ArrayList<>(List.of(Task.of(() -> 0).fork()));
                            for (int i = 0; i < 50; i++) {
                                Task<Integer> before = chain.get(i);
                                chain.add(Task.of(() -> before.join() + 1).fork());
                            }
                            Collections.shuffle(chain, new Random(seed));
                            return chain.stream().mapToInt(Task::join).sum();
                        })))
                        .isEqualTo(1275);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void aFailureReachesTheJoinerAfterItsSiblingsEnd(StealPolicy policy) {
        RuntimeException failure = new IllegalStateException("mine");
        try (Scheduler pool = Pools.of(3, policy)) {
            for (int i = 0; i < 200; i++) {
                Task<Long> sibling = new Fib(15);
                Task<Long> failing = Task.of(() -> {
                    throw failure;
                });
                assertThatThrownBy(() -> pool.invoke(Task.of(() -> {
                            Task.invokeAll(new Fib(12), failing, sibling);
                            return 0;
                        })))
                        .isSameAs(failure);
                assertThat(sibling.isDone()).isTrue();
                assertThatThrownBy(failing::join).isSameAs(failure);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void aJoinerRunsNeitherAnotherJobNorItsForks(StealPolicy policy) throws Exception {
        ThreadLocal<Integer> current = new ThreadLocal<>();
        AtomicInteger intrusions = new AtomicInteger();
        record Tree(int job, int depth, ThreadLocal<Integer> current, AtomicInteger intrusions)
                implements Supplier<Integer> {
            @Override
            public Integer get() {
                Integer outer = current.get();
                intrusions.addAndGet(outer != null && outer != job ? 1 : 0);
                current.set(job);
                if (depth == 0) {
                    Thread.yield();
                } else {
                    Task.invokeAll(
                            Task.of(new Tree(job, depth - 1, current, intrusions)),
                            Task.of(new Tree(job, depth - 1, current, intrusions)));
                }
                current.set(outer);
                return job;
            }
        }
        Scheduler pool = Pools.of(4, policy);
        try (pool) {
            for (int round = 0; round < 300; round++) {
                for (Future<Integer> job : IntStream.range(0, 3)
                        .mapToObj(id -> pool.submit(Task.of(new Tree(id, 7, current, intrusions))))
                        .toList()) {
                    job.get();
                }
            }
        }
        assertThat(intrusions).hasValue(0);
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void aLockHeldAcrossAJoinDoesNotDeadlock(StealPolicy policy) {
        try (Scheduler pool = Pools.of(2, policy)) {
            Semaphore lock = new Semaphore(1);
            Future<?> rival = pool.invoke(Task.of(() -> {
                lock.acquireUninterruptibly();
                CountDownLatch stolen = new CountDownLatch(1);
                Task<Integer> child = Task.of(() -> {
                            stolen.countDown();
                            Pools.eventually(() -> pool.pool.idle.blocked() == 1);
                            LockSupport.parkNanos(5_000_000);
                            return 1;
                        })
                        .fork();
                Pools.await(stolen);
                Future<?> waiting = pool.submit(() -> lock.acquireUninterruptibly());
                child.join();
                lock.release();
                return waiting;
            }));
            Pools.eventually(rival::isDone);
        }
    }

    @Test
    void invokeOnAWorkerRunsInPlaceAndASubmittedTaskCanBeJoined() {
        try (Scheduler pool = Pools.of(1)) {
            assertThat(pool.invoke(Task.of(() -> {
                        Fib submitted = new Fib(10);
                        Future<Long> unused = pool.submit(submitted);
                        return pool.invoke(new Fib(10)) + submitted.join();
                    })))
                    .isEqualTo(110);
        }
    }

    @Test
    void forksLeftUnjoinedStillRunAndAnOutsiderMayJoinThem() {
        try (Scheduler pool = Pools.of(1)) {
            assertThat(pool.invoke(Task.of(() -> new Fib(25).fork())).join()).isEqualTo(75_025);
        }
    }

    @Test
    void manySiblingsMayWaitForOneTask() {
        try (Scheduler pool = Pools.of(2)) {
            assertThat(pool.invoke(Task.of(() -> {
                        CountDownLatch stolen = new CountDownLatch(1);
                        Task<Integer> shared = Task.of(() -> {
                                    stolen.countDown();
                                    Pools.eventually(() -> pool.pool.idle.blocked() > 0);
                                    return 1;
                                })
                                .fork();
                        Pools.await(stolen);
                        List<Task<Integer>> siblings = Stream.generate(
                                        () -> Task.of(shared::join).fork())
                                .limit(50_000)
                                .toList();
                        return siblings.stream().mapToInt(Task::join).sum();
                    })))
                    .isEqualTo(50_000);
        }
    }

    @Test
    void aTaskIsFetchedFromUnderForksThatWaitForItsJoiner() {
        try (Scheduler pool = Pools.of(1)) {
            assertThat(pool.invoke(Task.of(() -> {
                        Task<Integer> buried = Task.of(() -> 1);
                        Task<Integer> first = Task.of(
                                        () -> Task.of(buried::join).fork().join())
                                .fork();
                        new Fib(1).fork();
                        buried.fork();
                        Task<Integer> last = Task.of(first::join).fork();
                        return first.join() + last.join();
                    })))
                    .isEqualTo(2);
        }
    }

    @Test
    void aTaskRunsOnce() {
        AtomicInteger runs = new AtomicInteger();
        Task<Integer> task = Task.of(runs::incrementAndGet);
        try (Scheduler pool = Pools.of(1)) {
            pool.invoke(task);
            assertThat(pool.invoke(Task.of(() -> {
                        Task.invokeAll(task, task);
                        return task.fork().join() + pool.invoke(task);
                    })))
                    .isEqualTo(2);
        }
    }

    @Test
    void aForkOutsideAPoolSaysWhatToDo() {
        assertThatThrownBy(new Fib(3)::fork).hasMessageContaining("Scheduler.invoke");
        assertThat(Task.worthForking()).isFalse();
    }

    private static long frames() {
        return StackWalker.getInstance().walk(Stream::count);
    }

    /** The depth of a tree that a stack carries rests on this count: one frame of the task and at most four of the join. */
    @Test
    void aJoinTakesFewFramesWhoeverMadeTheTask() {
        Task<Long> madeOutside = Task.of(ForkJoinTest::frames);
        try (Scheduler pool = Pools.of(1, StealPolicy.none())) {
            for (Supplier<Task<Long>> child :
                    List.<Supplier<Task<Long>>>of(() -> madeOutside, () -> Task.of(ForkJoinTest::frames))) {
                assertThat(pool.invoke(Task.of(() -> child.get().fork().join() - frames())))
                        .isBetween(1L, 5L);
            }
        }
    }
}
