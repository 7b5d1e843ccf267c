package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skua.runtime.Recorder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.GZIPOutputStream;
import jdk.jfr.Event;
import jdk.jfr.Name;
import jdk.jfr.Recording;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** From real recordings to plans. */
class RecordingTest {
    private static final String PLAN = "plan --p99 10s --executor threadpool";

    @TempDir
    static Path folder;

    private static Path both;
    private static Path chunks;

    @BeforeAll
    static void record() throws Exception {
        both = folder.resolve("both.jfr");
        ExecutorService burst = Recorder.wrap(Executors.newFixedThreadPool(2), "burst");
        ExecutorService loop = Recorder.wrap(Executors.newFixedThreadPool(4), "loop");
        try (Recording recording = new Recording()) {
            recording.start();
            burst.invokeAll(Collections.nCopies(40, Executors.callable(() -> LockSupport.parkNanos(10_000_000))));
            for (int job = 0; job < 300; job++) {
                long nanos = 100_000 + 100_000L * (job * 7 % 20);
                loop.submit(() -> {
                            for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
                                Thread.onSpinWait();
                            }
                        })
                        .get();
            }
            recording.dump(both);
        }
        chunks = folder.resolve("chunks.jfr");
        try (Recording recording = new Recording()) {
            recording.start();
            for (int chunk = 0; chunk < 2; chunk++) {
                burst.invokeAll(Collections.nCopies(10, Executors.callable(() -> LockSupport.parkNanos(1_000_000))));
                recording.dump(chunks); // This also ends a chunk.
            }
        }
        burst.shutdown();
        loop.shutdown();
    }

    @Test
    void severalPoolsAreNamed() {
        assertThat(Run.of(PLAN, both).complaint())
                .contains("'loop' (300 jobs)", "'burst' (40 jobs)", "--trace-where pool=NAME");
        assertThat(Run.of(PLAN + " --trace-where pool=other", both).complaint()).contains("no pool 'other'");
    }

    @Test
    void aRecordingIsReplayedBesideItsOwnWaits() {
        JsonNode replay = Run.json(PLAN + " --trace-where pool=burst", both).at("/0/plan/replay");
        assertThat(replay.path("workers").asInt()).isEqualTo(2);
        // The replay has the run times as they were, and lacks only the time between jobs.
        assertThat(replay.at("/simulatedWait/meanMillis").asDouble())
                .isGreaterThan(10)
                .isLessThanOrEqualTo(
                        1.01 * replay.at("/recordedWait/meanMillis").asDouble());
    }

    @Test
    void aClosedLoopAndALackOfCoresAreNamed() {
        JsonNode row =
                Run.json(PLAN + " --trace-where pool=loop --cores 0.01", both).get(0);
        assertThat(row.at("/plan/warnings").toString()).contains("closed loop");
        assertThat(row.path("reasonCode").asString()).isEqualTo("too-much-cpu");
        assertThat(row.path("verdict").asString()).isEqualTo("unreachable");
        assertThat(Run.json(PLAN + " --trace-where pool=burst --cores 64", both)
                        .at("/0/plan/warnings")
                        .toString())
                .doesNotContain("closed loop", "cores");
    }

    @Test
    void aRecordingIsATraceToEveryCommandAlsoWhenPacked() throws IOException {
        Path packed = folder.resolve("chunks.jfr.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            Files.copy(chunks, out);
        }
        assertThat(Run.json("simulate --workers 2 --precision 0.2", packed)
                        .at("/0/trace/jobs")
                        .asInt())
                .isEqualTo(20);
    }

    @Test
    void aCutEndIsNamed() throws IOException {
        byte[] whole = Files.readAllBytes(chunks);
        Path cut = Files.write(folder.resolve("cut.jfr"), Arrays.copyOf(whole, whole.length - 100));
        JsonNode row = Run.json(PLAN, cut).get(0);
        assertThat(row.at("/trace/jobs").asInt()).isEqualTo(10);
        assertThat(row.at("/plan/warnings").toString()).contains("cut off");
        assertThat(Run.of(PLAN, Files.write(cut, Arrays.copyOf(whole, 500))).complaint())
                .contains("cut off within its first chunk");
    }

    @Test
    void joinedRecordingsAreNamed() throws IOException {
        Path joined = Files.write(folder.resolve("joined.jfr"), Files.readAllBytes(chunks));
        Files.write(joined, Files.readAllBytes(both), StandardOpenOption.APPEND);
        JsonNode row = Run.json(PLAN + " --trace-where pool=burst", joined).get(0);
        assertThat(row.at("/trace/jobs").asInt()).isEqualTo(60);
        assertThat(row.at("/plan/warnings").toString()).contains("joins 2 recordings");
    }

    @Test
    void recordingsThatOverlapInTimeAreReplicas() throws IOException {
        Path twice = Files.write(folder.resolve("twice.jfr"), Files.readAllBytes(both));
        Files.write(twice, Files.readAllBytes(both), StandardOpenOption.APPEND);
        JsonNode one = Run.json(PLAN + " --trace-where pool=burst", both).at("/0/plan");
        JsonNode two = Run.json(PLAN + " --trace-where pool=burst", twice).at("/0/plan");
        assertThat(two.path("replicas").asInt()).isEqualTo(2);
        assertThat(two.at("/replay/workers").asInt()).isEqualTo(2);
        assertThat(two.at("/replay/simulatedWait/p50Millis")).isEqualTo(one.at("/replay/simulatedWait/p50Millis"));
    }

    @Test
    void aRecordingStatesItsCores() throws Exception {
        Path file = folder.resolve("cores.jfr");
        ExecutorService pool = Recorder.wrap(Executors.newFixedThreadPool(1), "pool");
        try (Recording recording = new Recording()) {
            recording.enable("jdk.CPUInformation").with("period", "beginChunk");
            recording.start();
            pool.invokeAll(Collections.nCopies(5, Executors.callable(() -> LockSupport.parkNanos(1_000_000))));
            recording.dump(file);
        }
        pool.shutdown();
        assertThat(Run.json(PLAN, file).at("/0/plan/cores").asInt())
                .isGreaterThanOrEqualTo(Runtime.getRuntime().availableProcessors());
        assertThat(Run.json(PLAN, chunks).at("/0/plan").has("cores")).isFalse();
    }

    @Name("dev.skua.Job")
    static final class Job extends Event {
        String pool = "pool";
        int workers = 1;
        long number;
        long waitTime;
        long runTime;
        long cpuTime;
    }

    @Test
    void submissionsFollowTheClockOfTheJobsOwnTimes() throws Exception {
        Path file = folder.resolve("clock.jfr");
        try (Recording recording = new Recording()) {
            recording.start();
            for (int number = 0; number < 40; number++) {
                Job job = new Job();
                job.number = number;
                job.begin();
                long start = System.nanoTime();
                Thread.sleep(2);
                job.runTime = 3 * (System.nanoTime() - start);
                job.commit();
            }
            recording.dump(file);
        }
        assertThat(Run.json(PLAN, file).at("/0/plan/warnings").toString())
                .containsPattern("own times are (2\\.9\\d|3\\.0\\d) times");
    }

    @Name("jdk.GCPhasePause")
    static final class Pause extends Event {}

    @Name("jdk.DataLoss")
    static final class Loss extends Event {
        long amount = 4096;
    }

    @Test
    void pausesAndDroppedEventsAreNamed() throws Exception {
        Path file = folder.resolve("troubled.jfr");
        ExecutorService pool = Recorder.wrap(Executors.newFixedThreadPool(1), "pool");
        try (Recording recording = new Recording()) {
            recording.start();
            Pause pause = new Pause();
            pause.begin();
            pool.invokeAll(Collections.nCopies(5, Executors.callable(() -> LockSupport.parkNanos(2_000_000))));
            pause.commit();
            new Loss().commit();
            recording.dump(file);
        }
        pool.shutdown();
        assertThat(Run.json(PLAN, file).at("/0/plan/warnings").toString())
                .contains("collector paused", "dropped 4096 bytes");
    }

    @Test
    void missingJobsAreCounted() throws Exception {
        Path file = folder.resolve("gaps.jfr");
        ExecutorService pool = Recorder.wrap(Executors.newFixedThreadPool(1), "pool");
        try (Recording recording = new Recording()) {
            recording.start();
            for (int job = 0; job < 3; job++) {
                pool.submit(() -> LockSupport.parkNanos(1_000_000)).get();
                if (job == 0) {
                    assertThatThrownBy(() -> pool.invokeAll(Arrays.asList(() -> 1, null)))
                            .isInstanceOf(NullPointerException.class);
                }
            }
            recording.dump(file);
        }
        pool.shutdown();
        assertThat(Run.json(PLAN, file).at("/0/plan/warnings").toString())
                .containsPattern("\\d submitted jobs have no event");
    }

    /** Jobs of 25 ms on four threads, with Flight Recorder's events for their waits. */
    private static Path recordWaits(String name, Callable<Object> job) throws Exception {
        Path file = folder.resolve(name + ".jfr");
        ExecutorService pool = Recorder.wrap(Executors.newFixedThreadPool(4), "pool");
        try (Recording recording = new Recording()) {
            recording.enable("jdk.ThreadPark").withStackTrace().withThreshold(Duration.ofMillis(20));
            recording.start();
            pool.invokeAll(Collections.nCopies(24, job));
            recording.dump(file);
        }
        pool.shutdown();
        return file;
    }

    private static Object borrow(Semaphore permits) throws InterruptedException {
        permits.acquire();
        LockSupport.parkNanos(25_000_000);
        permits.release();
        return permits;
    }

    @Test
    void aSharedLimitInsideJobsIsNamedAndASleepIsNot() throws Exception {
        Semaphore one = new Semaphore(1, true);
        JsonNode shared = Run.json(PLAN + " --growth 2", recordWaits("shared", () -> borrow(one)))
                .get(0);
        JsonNode own = Run.json(PLAN + " --growth 2", recordWaits("own", () -> borrow(new Semaphore(1))));

        assertThat(shared.path("verdict").asString()).isEqualTo("imprecise");
        assertThat(shared.path("reason").asString()).contains("RecordingTest.borrow");
        assertThat(own.toString()).doesNotContain("borrow");
    }

    @Test
    void aRecordingThatHasLostItsFirstChunkSaysSo() throws IOException {
        byte[] whole = Files.readAllBytes(chunks);
        int firstSize = (int) ByteBuffer.wrap(whole).getLong(8);
        Path rest = Files.write(folder.resolve("rest.jfr"), Arrays.copyOfRange(whole, firstSize, whole.length));

        assertThat(Run.json(PLAN, rest).at("/0/plan/warnings").toString())
                .contains("first 50 recorded jobs", "maxsize");
        assertThat(Run.json(PLAN + " --trace-where pool=burst", both).toString())
                .doesNotContain("maxsize");
    }
}
