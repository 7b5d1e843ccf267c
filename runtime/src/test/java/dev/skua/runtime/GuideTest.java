package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles and runs the Java blocks of the library's guides. A line that ends in {@code // = value} is checked. */
class GuideTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```java\\R(.*?)```");
    private static final Pattern EXPECTATION = Pattern.compile("(?m)^.*?(\\w+) = .*; +// = (.+)$");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"library.md", "service.md"})
    void everyExampleRunsAndGivesItsStatedValue(String page) throws Exception {
        List<String> blocks = BLOCK.matcher(Files.readString(Path.of("../docs", page)))
                .results()
                .map(block -> block.group(1))
                .toList();
        StringBuilder members = new StringBuilder();
        StringBuilder statements = new StringBuilder();
        for (String block : blocks) {
            if (block.startsWith("static ")) {
                members.append(block);
            } else {
                statements
                        .append('{')
                        .append(EXPECTATION.matcher(block).replaceAll("$0\ncheck($1, \"$2\");"))
                        .append('}');
            }
        }
        Path source = Files.writeString(folder.resolve("Guide.java"), """
                import dev.skua.runtime.*;
                import io.micrometer.core.instrument.*;
                import io.micrometer.core.instrument.simple.*;
                import com.sun.net.httpserver.HttpServer;
                import java.net.*;
                import java.net.http.*;
                import java.util.*;
                import java.util.function.*;
                import org.slf4j.MDC;
                import org.springframework.context.annotation.*;
                import org.springframework.scheduling.annotation.*;
                import java.util.concurrent.*;
                public class Guide {
                    static int checks;
                    static void check(Object value, String stated) {
                        org.assertj.core.api.Assertions.assertThat(String.valueOf(value)).isEqualTo(stated);
                        checks++;
                    }
                    %s
                    public static int run() throws Exception { %s return checks; }
                }
                """.formatted(members, statements));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            // Spring looks for classes there. The test has a thread of its own.
            Thread.currentThread().setContextClassLoader(loader);
            assertThat((int) loader.loadClass("Guide").getMethod("run").invoke(null))
                    .isEqualTo(blocks.stream()
                            .mapToInt(block ->
                                    (int) EXPECTATION.matcher(block).results().count())
                            .sum())
                    .isGreaterThanOrEqualTo(5);
        }
    }
}
