package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What can be seen only in a JVM of its own, with neither Micrometer nor JNA. */
class OwnJvmTest {
    private static String run(Class<?> main, String... options) throws IOException, InterruptedException {
        String path = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.endsWith("classes") || entry.contains("jctools"))
                .collect(Collectors.joining(File.pathSeparator));
        // With its overhead limit, Java 25 can refuse an allocation even after a program has freed its full heap.
        Jvm.Outcome outcome = Jvm.run(Stream.concat(
                        Stream.of(options),
                        Stream.of("-Xmx48m", "-XX:-UseGCOverheadLimit", "-cp", path, main.getName()))
                .toArray(String[]::new));
        assertThat(outcome.status()).as(outcome.output()).isZero();
        return outcome.output();
    }

    static final class Plain {
        public static void main(String[] arguments) {
            try (Scheduler pool = Scheduler.builder().workers(2).build()) {
                System.out.println(pool.invoke(new Fib(20)));
            }
        }
    }

    @Test
    void itRunsAloneAndTheJvmPrintsNoWarning() throws Exception {
        assertThat(run(Plain.class)).isEqualTo("6765");
    }

    /** The JVM's first submit and fork come with the stack full, where a class initializer would fail for good. */
    static final class FirstUse {
        private static final Callable<Long> FIB = () -> new Fib(10).invoke();

        public static void main(String[] arguments) throws Exception {
            try (Scheduler pool = Scheduler.builder().workers(1).build()) {
                CompletableFuture<Future<Long>> answer = new CompletableFuture<>();
                pool.execute(() -> answer.complete(submitFromFullStack(pool)));
                System.out.println(answer.get().get());
            }
        }

        @SuppressWarnings("InfiniteRecursion")
        private static Future<Long> submitFromFullStack(Scheduler pool) {
            try {
                return submitFromFullStack(pool);
            } catch (StackOverflowError e) {
                return pool.submit(FIB);
            }
        }
    }

    @Test
    void aFirstSubmitOnAFullStackBreaksNoClass() throws Exception {
        assertThat(run(FirstUse.class)).isEqualTo("55");
    }

    /** Forks a task at every depth near a full stack, and then all of them again with room to spare. */
    static final class ForkAgain {
        private static final int DEPTHS = 200;
        private static final Fib[] FIRSTS = new Fib[DEPTHS];
        private static final Fib[] SECONDS = new Fib[DEPTHS];
        private static int tried;

        public static void main(String[] arguments) {
            long unused = new Fib(1).invoke(); // Initializing its classes must not be what the overflow hits.
            Arrays.setAll(FIRSTS, i -> new Fib(1));
            Arrays.setAll(SECONDS, i -> new Fib(1));
            try (Scheduler pool = Scheduler.builder().workers(1).build()) {
                pool.execute(() -> {
                    forkOnTheWayUp();
                    Arrays.stream(SECONDS).forEach(Task::fork);
                });
            }
            System.out.println(Arrays.stream(SECONDS).filter(Task::isDone).count());
        }

        @SuppressWarnings("InfiniteRecursion")
        private static void forkOnTheWayUp() {
            try {
                forkOnTheWayUp();
            } catch (StackOverflowError e) {
                if (tried < DEPTHS) {
                    int next = tried++;
                    try {
                        Task.invokeAll(FIRSTS[next], SECONDS[next]);
                    } catch (StackOverflowError again) {
                        // The tasks are forked again later.
                    }
                    throw e;
                }
            }
        }
    }

    @Test
    void aForkThatOverflowsTheStackCanBeMadeAgain() throws Exception {
        assertThat(run(ForkAgain.class)).isEqualTo("200");
    }

    /** Ends a job at every depth near a full stack, while the only worker of another pool waits for it. */
    static final class WakeOnFullStack {
        private static final int DEPTHS = 80;
        private static int framesToLeave;

        public static void main(String[] arguments) throws Exception {
            try (Scheduler pool =
                            Scheduler.builder().workers(1).stackSize(300_000).build();
                    Scheduler other = Scheduler.builder().workers(1).build()) {
                // Compiles the small methods that a worker's blocking calls.
                pool.submit(() -> IntStream.range(0, 100_000).forEach(i -> Scheduler.blocking(() -> i)))
                        .get();
                for (int depth = 0; depth < DEPTHS; depth++) {
                    framesToLeave = depth;
                    pool.submit(() -> endAwaitedJob(pool, other).get()).get();
                }
                System.out.println(other.submit(() -> "awake").get());
            }
        }

        private static Future<Boolean> endAwaitedJob(Scheduler pool, Scheduler other) throws InterruptedException {
            Future<Integer> job = pool.submit(() -> 7);
            Future<Boolean> waiter = other.submit(() -> awaitEnd(job));
            while (other.pool.idle.blocked() != 1) {
                Thread.sleep(1);
            }
            awaitFromFullStack(job);
            return waiter;
        }

        @SuppressWarnings("InfiniteRecursion")
        private static void awaitFromFullStack(Future<?> job) throws InterruptedException {
            try {
                awaitFromFullStack(job);
            } catch (StackOverflowError e) {
                if (framesToLeave-- > 0) {
                    throw e;
                }
                awaitEnd(job);
            }
        }

        private static boolean awaitEnd(Future<?> job) throws InterruptedException {
            try {
                return job.get() != null;
            } catch (ExecutionException overflowInTheJob) {
                return false;
            }
        }
    }

    /** Compiled methods that make no call need no stack, so the wake-up's own methods are kept in the interpreter. */
    @Test
    @Tag("long")
    void anOverflowWhileWakingAWorkerLeavesItsPoolAbleToWork() throws Exception {
        assertThat(run(
                        WakeOnFullStack.class,
                        "-Xbatch",
                        "-XX:CompileCommand=quiet",
                        "-XX:CompileCommand=exclude,*IdleWorkers::*",
                        "-XX:CompileCommand=exclude,*::unblock*",
                        "-XX:CompileCommand=exclude,*Waiter::*"))
                .isEqualTo("awake");
    }

    static final class Elastic {
        public static void main(String[] arguments) throws Exception {
            try (Scheduler pool = Scheduler.builder().workers(1).elastic(true).build()) {
                System.out.println(pool.submit(() ->
                                CompletableFuture.supplyAsync(() -> 1, pool).join())
                        .get());
            }
        }
    }

    @Test
    void anElasticPoolNeedsNoModuleButTheBase() throws Exception {
        assertThat(run(Elastic.class, "--limit-modules", "java.base")).isEqualTo("1");
    }

    static final class Wrapped {
        public static void main(String[] arguments) throws Exception {
            ExecutorService pool = Recorder.wrap(Executors.newFixedThreadPool(1), "pool");
            System.out.println(
                    pool.invokeAll(List.<Callable<Integer>>of(() -> 1)).get(0).get());
            pool.shutdown();
        }
    }

    @Test
    void aWrappedPoolRunsWithoutFlightRecorder() throws Exception {
        assertThat(run(Wrapped.class, "--limit-modules", "java.base")).isEqualTo("1");
    }

    static final class Pinned {
        public static void main(String[] arguments) {
            try (Scheduler pool = Scheduler.builder().workers(2).pinned(true).build()) {
                System.out.println(pool.pinningFailure().orElse("") + " " + pool.invoke(new Fib(20)));
            }
        }
    }

    @Test
    void pinningSaysThatItNeedsJna() throws Exception {
        assertThat(run(Pinned.class))
                .contains("Workers run unpinned: it needs JNA")
                .endsWith("6765");
    }

    /** Fills the worker's deque, and then its injector, until growth fails. */
    static final class Full {
        private static long ran;

        public static void main(String[] arguments) throws Exception {
            Runnable job = () -> ran++;
            long[] accepted = {0};
            try (Scheduler pool = Scheduler.builder().workers(1).build()) {
                Runnable fill = () -> {
                    try {
                        for (; ; accepted[0]++) {
                            pool.execute(job);
                        }
                    } catch (OutOfMemoryError full) {
                        // The job was not accepted.
                    }
                };
                pool.submit(fill).get();
                AtomicBoolean open = new AtomicBoolean();
                pool.execute(() -> {
                    while (!open.get()) {
                        Thread.yield();
                    }
                });
                fill.run();
                open.set(true);
                while (ran < accepted[0]) {
                    Thread.sleep(1);
                }
            }
            System.out.println(ran == accepted[0] && ran > 1_000_000 ? "all ran" : ran + " of " + accepted[0]);
        }
    }

    @Tag("long")
    @Test
    void aFailedGrowthLosesNothingAlreadyAccepted() throws Exception {
        // With the optimizing compiler on, a heap that is full to the last byte can keep the JVM collecting for
        // minutes.
        assertThat(run(Full.class, "-XX:TieredStopAtLevel=1")).isEqualTo("all ran");
    }

    /** A fresh pool steals, steps down, goes idle and is shut down for the first time while the heap is full. */
    static final class BrieflyFull {
        private static volatile Object[] hog;
        private static volatile boolean full;

        public static void main(String[] arguments) throws Exception {
            Scheduler pool = Scheduler.builder().workers(2).build();
            CompletableFuture<Integer> release = new CompletableFuture<>();
            AtomicInteger holding = new AtomicInteger();
            Runnable holder = () -> {
                holding.incrementAndGet();
                while (!full) {
                    Thread.yield();
                }
            };
            pool.execute(() -> {
                Scheduler.blocking(release::join);
                for (int i = 0; i < 20; i++) {
                    pool.execute(holder);
                    new Fib(1).fork();
                }
                holder.run();
            });
            for (int i = 0; i < 20; i++) {
                pool.execute(holder);
            }
            awaitCount(holding, 2); // The other worker and a spare.
            release.complete(0);
            awaitCount(holding, 3);
            fillHeap();
            full = true;
            Thread.sleep(500); // How long the heap stays full.
            hog = null;
            pool.shutdown();
            System.out.println(pool.awaitTermination(30, TimeUnit.SECONDS) + " "
                    + (pool.stats().completed() + pool.stats().failed()));
        }

        private static void awaitCount(AtomicInteger count, int least) {
            while (count.get() < least) {
                Thread.yield();
            }
        }

        private static void fillHeap() {
            for (int size = 1 << 16; size > 0; size /= 4) {
                try {
                    while (true) {
                        Object[] more = new Object[size];
                        more[0] = hog;
                        hog = more;
                    }
                } catch (OutOfMemoryError e) {
                    // Smaller pieces may still fit.
                }
            }
        }
    }

    @Test
    void aPoolOutlastsAHeapThatIsBrieflyFull() throws Exception {
        assertThat(run(BrieflyFull.class)).isEqualTo("true 41");
    }
}
