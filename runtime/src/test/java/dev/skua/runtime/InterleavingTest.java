package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each of the {@link Interleavings} on the real scheduler, where it must hold, and on a weakened twin, where it must
 * fail within as many interleavings. A twin is the real source with one step of a protocol taken out.
 */
@Tag("long")
@Timeout(value = 1, unit = TimeUnit.HOURS)
class InterleavingTest {
    private static final String INTERLEAVINGS = System.getProperty("interleavings", "1500");
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    record Twin(Interleavings program, String file, String step, String weakened) {}

    static List<Twin> twins() {
        return List.of(
                new Twin(
                        Interleavings.WAKE_FROM_OUTSIDE,
                        "core/WorkerLoop",
                        "pool.wakeups.lookAround(worker.remote);",
                        ""),
                new Twin(
                        Interleavings.WAKE_FROM_INSIDE,
                        "core/WorkerLoop",
                        "pool.wakeups.lookBeforeSleep(worker.remote);",
                        ""),
                new Twin(Interleavings.WAKE_FROM_OUTSIDE, "core/Wakeups", "holders.add(holder.parker.worker);", ""),
                new Twin(Interleavings.BLOCK, "core/Worker", "pool.wakeups.lookAround(remote);", ""),
                new Twin(Interleavings.JOIN, "join/Joins", "task.hasEnded() || task.state", "task.state"),
                new Twin(Interleavings.CLAIM, "join/Fork", "return seen != WON;", "return true;"),
                new Twin(Interleavings.GET_AGAINST_CANCEL, "join/Run", "covered = true;", ""),
                new Twin(Interleavings.SHUTDOWN, "core/Pool", "lifecycle.settleLateSubmission(holder, entry);", ""),
                new Twin(Interleavings.STOP, "core/Pool", "lifecycle.settleLateSubmission(submitter);", ""),
                new Twin(Interleavings.STOP, "core/Lifecycle", "while (each.moving)", "while (all.length == 0)"));
    }

    @ParameterizedTest
    @EnumSource
    void theSchedulerHolds(Interleavings program) throws Exception {
        Jvm.Outcome outcome = explore(program, CLASS_PATH);
        assertThat(outcome.status()).as(outcome.output()).isZero();
        // With some settings Lincheck gives up after a few runs, and says nothing.
        assertThat(outcome.output()).endsWith("explored " + INTERLEAVINGS);
    }

    @ParameterizedTest
    @MethodSource("twins")
    void aWeakenedTwinIsCaught(Twin twin, @TempDir Path folder) throws Exception {
        compile(twin, folder);
        Jvm.Outcome outcome = explore(twin.program(), folder + File.pathSeparator + CLASS_PATH);
        assertThat(outcome.output()).contains("LincheckAssertionError");
    }

    private static void compile(Twin twin, Path folder) throws IOException {
        Path original = Path.of("src/main/java/dev/skua/runtime", twin.file() + ".java");
        String source = Files.readString(original);
        assertThat(source).containsOnlyOnce(twin.step());
        Path weakened =
                Files.writeString(folder.resolve(original.getFileName()), source.replace(twin.step(), twin.weakened()));
        String[] arguments = {"-proc:none", "-g", "-cp", CLASS_PATH, "-d", folder.toString(), weakened.toString()};
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                .isZero();
    }

    private static Jvm.Outcome explore(Interleavings program, String classPath) throws Exception {
        return Jvm.run(
                "-XX:+UseSerialGC",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-cp",
                classPath,
                ModelChecker.class.getName(),
                program.name(),
                INTERLEAVINGS);
    }
}
