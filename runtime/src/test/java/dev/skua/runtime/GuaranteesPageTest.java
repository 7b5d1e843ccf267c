package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class GuaranteesPageTest {
    private static final Pattern TEST = Pattern.compile("`(\\w+Test)\\.(\\w+)`");

    @Test
    void eachGuaranteeNamesATestThatExists() throws IOException, ClassNotFoundException {
        String page = Files.readString(Path.of("../docs/invariants.md"));
        List<String> guarantees = page.substring(0, page.indexOf("## Limits"))
                .lines()
                .filter(line -> line.startsWith("| ") && !line.startsWith("| Guarantee"))
                .toList();
        assertThat(guarantees).isNotEmpty().allMatch(TEST.asPredicate());
        for (MatchResult named : TEST.matcher(page).results().toList()) {
            String folder = named.group(1).equals("LinearizabilityTest") ? "queue." : "";
            assertThat(Class.forName("dev.skua.runtime." + folder + named.group(1))
                            .getDeclaredMethods())
                    .extracting(Method::getName)
                    .contains(named.group(2));
        }
    }
}
