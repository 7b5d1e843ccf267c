package dev.skua.runtime;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pool in JVMs that are set up as services are: in a Spring Boot jar, and under the OpenTelemetry agent. */
@SuppressWarnings("FutureReturnValueIgnored")
class DeploymentTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    private static List<Path> libraries(String name) {
        return Stream.of(CLASS_PATH.split(File.pathSeparator, -1))
                .map(Path::of)
                .filter(entry -> entry.getFileName().toString().startsWith(name))
                .toList();
    }

    private static Path classesOf(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    private static void jar(Object... arguments) {
        String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
        assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, words))
                .isZero();
    }

    /** Prints one of the application's resources, which a job finds as most libraries do. */
    public static final class Application {
        public static void main(String[] arguments) throws Exception {
            try (Scheduler pool = Scheduler.builder().build()) {
                Callable<byte[]> job = () -> Thread.currentThread()
                        .getContextClassLoader()
                        .getResourceAsStream("greeting.txt")
                        .readAllBytes();
                System.out.println(new String(pool.submit(job).get(), StandardCharsets.UTF_8));
            }
        }
    }

    @Test
    void aJobInASpringBootJarSeesTheApplicationsResources(@TempDir Path folder) throws Exception {
        Path content = folder.resolve("content");
        Path lib = Files.createDirectories(content.resolve("BOOT-INF/lib"));
        Path classes = content.resolve("BOOT-INF/classes");
        String main = Application.class.getName().replace('.', '/') + ".class";
        Files.createDirectories(classes.resolve(main).getParent());
        Files.copy(classesOf(Application.class).resolve(main), classes.resolve(main));
        Files.writeString(classes.resolve("greeting.txt"), "hello");
        jar("-cf", lib.resolve("skua.jar"), "-C", classesOf(Scheduler.class), "dev");
        for (Path library : libraries("jctools")) {
            Files.copy(library, lib.resolve(library.getFileName()));
        }
        unpack(libraries("spring-boot-loader").get(0), content);
        Path manifest = Files.writeString(folder.resolve("manifest"), """
                Main-Class: org.springframework.boot.loader.launch.JarLauncher
                Start-Class: %s
                """.formatted(Application.class.getName()));
        Path application = folder.resolve("application.jar");
        jar("-c0fm", application, manifest, "-C", content, ".");
        assertThat(Jvm.run("-jar", application.toString())).isEqualTo(new Jvm.Outcome(0, "hello"));
    }

    private static void unpack(Path jar, Path folder) throws IOException {
        try (var zip = FileSystems.newFileSystem(jar);
                Stream<Path> entries = Files.walk(zip.getPath(""))) {
            for (Path entry : entries.filter(Files::isRegularFile).toList()) {
                Path copy = folder.resolve(entry.toString());
                if (!entry.endsWith("MANIFEST.MF")) {
                    Files.createDirectories(copy.getParent());
                    Files.copy(entry, copy);
                }
            }
        }
    }

    /** Prints the ways of submitting on which a job has its submitter's trace, and then those on which it has not. */
    public static final class Traced {
        private interface Way {
            void submit(Runnable job) throws Exception;
        }

        private static Map<String, Way> ways(Scheduler pool) {
            Function<Runnable, Callable<Object>> call = job -> () -> {
                job.run();
                return true;
            };
            return new TreeMap<>(Map.of(
                    "execute", pool::execute,
                    "submit", pool::submit,
                    "submitCallable", job -> pool.submit(call.apply(job)),
                    "invokeAll", job -> pool.invokeAll(List.of(call.apply(job))),
                    "invokeAllTimed", job -> pool.invokeAll(List.of(call.apply(job)), 1, DAYS),
                    "invokeAny", job -> pool.invokeAny(List.of(call.apply(job))),
                    "schedule", job -> pool.schedule(job, 1, MILLISECONDS),
                    "runAsync", job -> CompletableFuture.runAsync(job, pool),
                    "task", job -> pool.submit(Task.of(() -> CompletableFuture.runAsync(job, Runnable::run)))));
        }

        @SuppressWarnings("try") // The scope is only opened and closed.
        public static void main(String[] arguments) throws Exception {
            List<String> kept = new ArrayList<>();
            List<String> lost = new ArrayList<>();
            Scheduler.Builder builder = Scheduler.builder();
            if (Boolean.getBoolean("decorated")) {
                builder.decorator(job -> Context.current().wrap(job));
            }
            try (Scheduler pool = builder.build()) {
                for (Map.Entry<String, Way> way : ways(pool).entrySet()) {
                    Span span = GlobalOpenTelemetry.getTracer("test")
                            .spanBuilder(way.getKey())
                            .startSpan();
                    CompletableFuture<String> seen = new CompletableFuture<>();
                    try (Scope current = span.makeCurrent()) {
                        way.getValue()
                                .submit(() -> seen.complete(
                                        Span.current().getSpanContext().getSpanId()));
                    }
                    boolean isKept = span.getSpanContext().isValid()
                            && seen.get().equals(span.getSpanContext().getSpanId());
                    (isKept ? kept : lost).add(way.getKey());
                }
            }
            System.out.println("kept " + kept + ", lost " + lost);
        }
    }

    private static String underAgent(String option) throws Exception {
        Jvm.Outcome outcome = Jvm.run(
                "-javaagent:" + libraries("opentelemetry-javaagent").get(0),
                "-Dotel.traces.exporter=none",
                "-Dotel.metrics.exporter=none",
                "-Dotel.logs.exporter=none",
                option,
                "-cp",
                CLASS_PATH,
                Traced.class.getName());
        assertThat(outcome.status()).as(outcome.output()).isZero();
        return outcome.output();
    }

    @Test
    @Tag("long")
    void underTheOpenTelemetryAgentTracesNeedItsOptionOrADecorator() throws Exception {
        // The agent knows AbstractExecutorService, from which the timed invokeAll is inherited.
        assertThat(underAgent("-Dotel.instrumentation.executors.include=")).contains("kept [invokeAllTimed], lost");
        assertThat(underAgent("-Dotel.instrumentation.executors.include=" + Scheduler.class.getName()))
                .contains("lost [task]");
        assertThat(underAgent("-Ddecorated=true")).contains("lost []");
    }
}
