package dev.skua.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OptionsTest {
    @Test
    void timesHaveUnits() {
        assertThat(Options.parse("out=a.jfr, delay=1.5m,duration=250ms"))
                .isEqualTo(
                        new Options(Path.of("a.jfr").toAbsolutePath(), Duration.ofSeconds(90), Duration.ofMillis(250)));
        assertThatThrownBy(() -> Options.parse("duration=5")).hasMessageContaining("'5' is not a time");
        assertThatThrownBy(() -> Options.parse("file=a.jfr")).hasMessageContaining("out=FILE");
    }

    @Test
    void aServiceThatRestartsKeepsItsLastRecording(@TempDir Path folder) throws IOException {
        Path last = Files.writeString(folder.resolve("app.jfr"), "last");

        assertThat(Control.of("out=" + last).prepare().out()).isEqualTo(folder.resolve("app-2.jfr"));
        assertThat(last).hasContent("last");
    }
}
