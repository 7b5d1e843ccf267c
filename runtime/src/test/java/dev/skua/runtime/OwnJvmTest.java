package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** What can be seen only in a JVM of its own, with neither Micrometer nor JNA. */
class OwnJvmTest {
    private static String run(Class<?> main) throws IOException, InterruptedException {
        String path = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.endsWith("classes") || entry.contains("jctools"))
                .collect(Collectors.joining(File.pathSeparator));
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        Process process = new ProcessBuilder(java.toString(), "-Xmx48m", "-cp", path, main.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output.replaceAll("Picked up .*\\R", "").strip();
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
}
