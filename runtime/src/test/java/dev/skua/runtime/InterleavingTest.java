package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each of the {@link Interleavings} on the real scheduler, where it must hold, and on a weakened copy, where it
 * must fail within as many interleavings. A weakened copy is the real source with one step of a protocol taken out.
 */
@Tag("long")
@Timeout(value = 1, unit = TimeUnit.HOURS)
class InterleavingTest {
    private static final String INTERLEAVINGS = System.getProperty("interleavings", "1500");
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    private static final Path SOURCES = Path.of("src/main/java");
    private static final String MARK = "// Model check: ";

    /** The step is the name in the comment that ends its line of the source. */
    record Weakened(Interleavings program, String step) {}

    static List<Weakened> weakenedCopies() {
        return List.of(
                new Weakened(Interleavings.WAKE_FROM_OUTSIDE, "look-after-finding-work"),
                new Weakened(Interleavings.WAKE_FROM_INSIDE, "look-before-sleep"),
                new Weakened(Interleavings.WAKE_FROM_INVOKE_ALL, "signal-after-first-claim"),
                new Weakened(Interleavings.BLOCK, "look-after-blocking"),
                new Weakened(Interleavings.JOIN, "waiter-reads-state"),
                new Weakened(Interleavings.CLAIM, "claim-before-running"),
                new Weakened(Interleavings.GET_AGAINST_CANCEL, "cancel-sees-job-on-top"),
                new Weakened(Interleavings.CANCEL_AGAINST_END, "runner-awaits-cancel"),
                new Weakened(Interleavings.SHUTDOWN, "submitter-sees-shutdown"),
                new Weakened(Interleavings.STOP, "stop-awaits-moves"));
    }

    /** A check keeps about one core busy, so they are all begun at once, and each test waits for its own. */
    private static final ExecutorService CHECKERS =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());

    private static final Map<Object, Future<Jvm.Outcome>> OUTCOMES = new HashMap<>();

    @BeforeAll
    static void beginChecks(@TempDir Path folders) {
        for (Weakened copy : weakenedCopies()) {
            OUTCOMES.put(copy, CHECKERS.submit(() -> {
                Path folder = Files.createDirectory(folders.resolve(copy.step()));
                compile(copy, folder);
                return explore(copy.program(), folder + File.pathSeparator + CLASS_PATH);
            }));
        }
        for (Interleavings program : Interleavings.values()) {
            OUTCOMES.put(program, CHECKERS.submit(() -> explore(program, CLASS_PATH)));
        }
    }

    @AfterAll
    static void endChecks() {
        CHECKERS.shutdownNow();
    }

    @ParameterizedTest
    @EnumSource
    void theSchedulerHolds(Interleavings program) throws Exception {
        Jvm.Outcome outcome = OUTCOMES.get(program).get();
        assertThat(outcome.status()).as(outcome.output()).isZero();
        // With some settings Lincheck gives up after a few runs, and says nothing.
        assertThat(outcome.output()).endsWith("explored " + INTERLEAVINGS);
    }

    @ParameterizedTest
    @MethodSource("weakenedCopies")
    void aWeakenedCopyIsCaught(Weakened copy) throws Exception {
        assertThat(OUTCOMES.get(copy).get().output()).contains("LincheckAssertionError");
    }

    private static void compile(Weakened copy, Path folder) throws IOException {
        Pattern line = Pattern.compile("(?m)^(.*\\S) +" + Pattern.quote(MARK + copy.step()) + "$");
        List<Path> marked = new ArrayList<>();
        try (Stream<Path> files = Files.walk(SOURCES)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (line.matcher(Files.readString(file)).find()) {
                    marked.add(file);
                }
            }
        }
        assertThat(marked).as("the files with the step %s", copy.step()).hasSize(1);
        String source = line.matcher(Files.readString(marked.get(0))).replaceAll(step -> without(step.group(1)));
        Path weakened = Files.writeString(folder.resolve(marked.get(0).getFileName()), source);
        String[] arguments = {"-proc:none", "-g", "-cp", CLASS_PATH, "-d", folder.toString(), weakened.toString()};
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                .isZero();
    }

    /** A statement goes, and the condition of an {@code if} or a {@code while} becomes false. */
    private static String without(String step) {
        return step.endsWith("{") ? step.substring(0, step.indexOf('(')) + "(Boolean.FALSE) {" : "";
    }

    private static Jvm.Outcome explore(Interleavings program, String classPath) throws Exception {
        return Jvm.run(
                "-XX:+UseSerialGC",
                // The checker runs one thread at a time, and the others would spin.
                "-XX:ActiveProcessorCount=1",
                // The optimizing compiler takes about as long over the instrumented code as it saves.
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-cp",
                classPath,
                ModelChecker.class.getName(),
                program.name(),
                INTERLEAVINGS);
    }
}
