package dev.skua.agent.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JDK's own reader is the judge of the format. */
class JournalTest {
    @TempDir
    Path folder;

    private record Sample(long nanos, long job, String place) {}

    private Path file() {
        return folder.resolve("app.jfr");
    }

    private static void add(Journal journal, Sample sample) {
        journal.add(event ->
                event.begin(EventKind.BLOCKED, 0, sample.nanos).put(sample.job).put(sample.place));
    }

    private List<Sample> read() throws IOException {
        return RecordingFile.readAllEvents(file()).stream()
                .filter(event -> event.hasField("place"))
                .map(event -> new Sample(event.getDuration().toNanos(), event.getLong("job"), event.getString("place")))
                .toList();
    }

    @Test
    void numbersOfEveryLengthAndTextsComeBackFromSeveralChunks() throws IOException {
        Random random = new Random(1);
        List<Sample> written = new ArrayList<>();
        try (Journal journal = new Journal(file())) {
            for (int count = 1; count <= 2000; count++) {
                Sample sample = new Sample(
                        random.nextLong(1L << 40) >> random.nextInt(40),
                        random.nextLong() >>> random.nextInt(64),
                        "é€".repeat(random.nextInt(100)));
                add(journal, sample);
                written.add(sample);
                if (count % 500 == 0) {
                    journal.flush();
                    assertThat(read()).isEqualTo(written);
                }
            }
        }
    }

    @Test
    void halfAnEventLeavesNoTrace() throws IOException {
        Sample whole = new Sample(1, 2, "place");
        try (Journal journal = new Journal(file())) {
            assertThatThrownBy(() -> journal.add(event -> {
                        event.begin(EventKind.BLOCKED, 0, 0).put(7);
                        throw new StackOverflowError();
                    }))
                    .isInstanceOf(StackOverflowError.class);
            add(journal, whole);
            journal.flush();
        }
        assertThat(read()).containsExactly(whole);
    }

    @Test
    void eventsThatCannotBeWrittenAreDroppedWithANote() throws IOException {
        try (Journal journal = new Journal(file())) {
            for (int count = 0; count < 10_000; count++) {
                add(journal, new Sample(1, count, "x".repeat(1000)));
            }
            assertThat(journal.buffered()).isLessThan(3 << 20);
            assertThat(journal.notes()).singleElement().asString().contains("dropped");
        }
    }
}
