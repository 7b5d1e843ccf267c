package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayoutTest {
    private static final Path ROOT = Path.of("src/main/java/dev/skua/runtime");
    private static final Pattern IMPORT =
            Pattern.compile("(?m)^import (?:static )?dev\\.skua\\.runtime\\.(?:([a-z]+)\\.)?[A-Z]");

    @Test
    void thePackagesImportOneAnotherInNoCircle() throws IOException {
        Map<String, Set<String>> imports = new HashMap<>();
        try (Stream<Path> files = Files.walk(ROOT)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Set<String> own = imports.computeIfAbsent(
                        ROOT.relativize(file.getParent()).toString(), name -> new HashSet<>());
                IMPORT.matcher(Files.readString(file))
                        .results()
                        .forEach(found -> own.add(found.group(1) == null ? "" : found.group(1)));
            }
        }
        imports.forEach((name, own) -> own.remove(name));
        assertThat(imports.get("core")).contains("queue");
        // Packages that import none of those that are left are taken away, which leaves only circles.
        for (int round = imports.size(); round > 0; round--) {
            imports.values().removeIf(own -> own.stream().noneMatch(imports::containsKey));
        }
        assertThat(imports).isEmpty();
    }
}
