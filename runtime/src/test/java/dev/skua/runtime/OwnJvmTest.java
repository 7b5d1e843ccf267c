package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** What can be seen only in a JVM of its own, with neither Micrometer nor JNA. */
class OwnJvmTest {
    private static String run(Class<?> main) throws IOException, InterruptedException {
        String path = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.endsWith("classes") || entry.contains("jctools"))
                .collect(Collectors.joining(File.pathSeparator));
        Jvm.Outcome outcome = Jvm.run("-Xmx48m", "-cp", path, main.getName());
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

    /** Fills the worker's deque, and then its inbox, until growth fails. */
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

    @Test
    void aFailedGrowthLosesNothingAlreadyAccepted() throws Exception {
        assertThat(run(Full.class)).isEqualTo("all ran");
    }

    /** A fresh pool steals, steps down, goes idle and is shut down for the first time while the heap is full. */
    static final class BrieflyFull {
        private static volatile Object[] hog;
        private static volatile boolean full;

        public static void main(String[] arguments) throws Exception {
            Scheduler pool = Scheduler.builder().workers(2).build();
            CompletableFuture<Integer> release = new CompletableFuture<>();
            Runnable holder = () -> {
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
            Thread.sleep(100);
            release.complete(0);
            while (pool.stats().submitted() < 41) {
                Thread.sleep(1);
            }
            Thread.sleep(100);
            fillHeap();
            full = true;
            Thread.sleep(500);
            hog = null;
            pool.shutdown();
            System.out.println(pool.awaitTermination(30, TimeUnit.SECONDS) + " "
                    + (pool.stats().completed() + pool.stats().failed()));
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
