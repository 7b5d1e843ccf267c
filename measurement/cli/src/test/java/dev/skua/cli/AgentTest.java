package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skua.cli.record.Attachment;
import dev.skua.workloads.PoolKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The agent in another JVM, which most of these tests record one after the other. */
class AgentTest {
    private static final String SERVICE = Service.class.getName();

    private static Path agent;
    private static Target service;

    @TempDir
    Path folder;

    @BeforeAll
    static void start(@TempDir Path shared) throws IOException {
        agent = Target.agentJar(shared);
        System.setProperty(RecordCommand.AGENT_PROPERTY, agent.toString());
        service = new Target(SERVICE);
    }

    @AfterAll
    static void stop() {
        System.clearProperty(RecordCommand.AGENT_PROPERTY);
        service.close();
    }

    private Path file() {
        return folder.resolve("app.jfr");
    }

    private Attachment.Report record(String... commands) throws Exception {
        return service.record(agent, file(), () -> {
            for (String command : commands) {
                assertThat(service.ask(command)).isEqualTo("done");
            }
        });
    }

    private List<RecordedEvent> events(String kind) throws IOException {
        return RecordingFile.readAllEvents(file()).stream()
                .filter(event -> event.getEventType().getName().equals("dev.skua." + kind))
                .toList();
    }

    @Test
    void eachKindOfPoolHasAllItsJobsAndNothingIsLeftBehind() throws Exception {
        Attachment.Report report = record("threadpool", "forkjoin", "skua", "secret");

        assertThat(report.notes()).isEmpty();
        assertThat(report.pools())
                .containsExactlyInAnyOrder(
                        new Attachment.Pool("front", PoolKind.THREADPOOL, 4, Service.JOBS),
                        new Attachment.Pool("ForkJoinPool-1", PoolKind.FORKJOIN, 3, Service.JOBS),
                        new Attachment.Pool("skua", PoolKind.SKUA, 2, Service.JOBS),
                        new Attachment.Pool("poll", PoolKind.THREADPOOL, 1, Service.JOBS));
        assertThat(events("Job"))
                .hasSize(4 * Service.JOBS)
                .allMatch(job -> job.getDuration("runTime").toMillis() >= 2)
                .allMatch(job ->
                        job.getDuration().equals(job.getDuration("waitTime").plus(job.getDuration("runTime"))));
        assertThat(Files.readString(file(), StandardCharsets.ISO_8859_1)).doesNotContain(Target.SECRET, "https");
        assertThat(events("Blocked"))
                .noneMatch(sample -> sample.getString("place").endsWith(".nap"));
        assertThat(service.ask("traces")).isEqualTo("none");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactly(file());
        }
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void eachVirtualThreadIsAJob() throws Exception {
        assertThat(record("virtual").pools())
                .containsExactly(new Attachment.Pool("virtual-threads", PoolKind.VIRTUAL, 0, Service.JOBS));
    }

    @Test
    void aPoolThatJobsWaitForIsALimit() throws Exception {
        record("get", "latch", "invokeAll", "forget");

        assertThat(events("Join")).hasSize((1 + 2 + 3) * Service.JOBS);
        JsonNode row = Run.json("plan --p99 10s", file()).get(0);
        assertThat(row.at("/plan/pool/name").asString()).isEqualTo("front");
        assertThat(row.at("/plan/limits/0/name").asString()).isEqualTo("back");
        assertThat(row.at("/plan/limits/0/size").asInt()).isEqualTo(2);
        assertThat(row.toString()).contains("this is the pool 'front'");
    }

    @Test
    void eachPoolInAChainOfFuturesIsALimit() throws Exception {
        record("chain");

        assertThat(Run.json("plan --p99 10s", file()).at("/0/plan/limits").findValuesAsString("name"))
                .containsExactly("back", "last");
    }

    @Test
    void aPoolThatJobsAreNotSeenToWaitForIsADoubtOnceItIsBusy() throws Exception {
        record("queue");

        JsonNode row = Run.json("plan --p99 10s --executor threadpool --growth 10 --cores 64", file())
                .get(0);
        assertThat(row.path("verdict").asString()).isEqualTo("imprecise");
        assertThat(row.path("reason").asString()).contains("hand work to the pool 'back'");
    }

    @Test
    void aPoolThatAJobMakesForItselfIsNoLimit() throws Exception {
        record("own");

        JsonNode plan = Run.json("plan --p99 10s --executor threadpool", file()).at("/0/plan");
        assertThat(plan.at("/pool/name").asString()).isEqualTo("front");
        assertThat(plan.has("limits")).isFalse();
    }

    @Test
    void aRecordingEndsWhenItsCommandIsKilled() throws Exception {
        String option = "-D" + RecordCommand.AGENT_PROPERTY + "=" + agent;
        Process command = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        option,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Skua.class.getName(),
                        "record",
                        String.valueOf(service.process.pid()),
                        "--duration=1h",
                        "--out=" + file())
                .start();
        assertThat(command.errorReader(StandardCharsets.UTF_8).lines().anyMatch(line -> line.startsWith("Recording")))
                .isTrue();
        command.destroyForcibly().waitFor();

        assertThat(service.ask("traces")).isEqualTo("none");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactly(file());
        }
    }

    @Test
    void aJobWhoseSubmitterWaitsForRoomIsRecorded() throws Exception {
        assertThat(record("blocking").pools())
                .containsExactly(new Attachment.Pool("blocking", PoolKind.THREADPOOL, 1, Service.JOBS));
    }

    @Test
    void runsThatWereQueuedBeforeTheAgentAreNotTakenForALaterOne() throws Exception {
        service.ask("fill");
        record("refill");

        assertThat(events("Job"))
                .filteredOn(job -> job.getLong("number") == 1)
                .singleElement()
                .matches(job -> job.getDuration("waitTime").toMillis() >= 100);
    }

    @Test
    void aSemaphoreIsFoundAndMakesAPlanForGrowthImprecise() throws Exception {
        record("semaphore");

        JsonNode row = Run.json("plan --p99 10s --growth 2", file()).get(0);
        assertThat(row.path("verdict").asString()).isEqualTo("imprecise");
        assertThat(row.path("reason").asString()).contains("Service.holdPermit");
    }

    @Test
    void aFailureOfTheAgentIsNamedAndDoesNotReachTheService() throws Exception {
        assertThat(record("broken").notes())
                .singleElement()
                .asString()
                .contains("IllegalStateException")
                .doesNotContain(Target.SECRET);
    }

    @Test
    void aSecondRecordingAtOnceIsRefusedAndTheFirstGoesOn() throws Exception {
        Attachment.Report report = service.record(agent, file(), () -> {
            try (Attachment second = new Attachment(service.process.toHandle(), folder.resolve("second.jfr"))) {
                assertThatThrownBy(() -> second.start(agent, Duration.ofSeconds(1)))
                        .hasMessageContaining("another recording");
            }
            service.ask("threadpool");
        });

        assertThat(report.pools()).extracting(Attachment.Pool::count).containsExactly((long) Service.JOBS);
        assertThat(folder.resolve("second.jfr")).doesNotExist();
    }

    @Test
    void theCommandListsAndRecordsAndKeepsAFileThatExists() throws IOException {
        long pid = service.process.pid();
        assertThat(Run.of("record").out()).containsPattern(pid + " +" + SERVICE);
        assertThat(Run.of("record --duration 100ms --out", file(), pid).out()).contains("under load");

        byte[] first = Files.readAllBytes(file());
        assertThat(Run.of("record --out", file(), pid).complaint()).contains("exists");
        assertThat(file()).hasBinaryContent(first);
        assertThat(Run.of("plan --p99 1s", file()).complaint()).contains("no jobs");
    }

    @Test
    void aProcessThatIsNoJvmIsLeftAlone() throws IOException {
        Process other = new ProcessBuilder("sleep", "600").start();
        try {
            assertThat(Run.of("record --out", file(), other.pid()).complaint()).contains("is not a JVM");
            assertThat(other.isAlive()).isTrue();
        } finally {
            other.destroy();
        }
        assertThat(Run.of("record app").complaint()).contains("not a process id");
    }

    @Test
    void aJvmThatForbidsAttachingGetsTheWayOutAndThatWorks() throws Exception {
        String option = "-javaagent:" + agent + "=out=" + file();
        try (Target closed = new Target("-XX:+DisableAttachMechanism", option, SERVICE)) {
            Run refused = Run.of("record --out", folder.resolve("other.jfr"), closed.process.pid());
            assertThat(refused.status()).isNotZero();
            assertThat(refused.err()).contains("DisableAttachMechanism", "-javaagent:");

            closed.ask("threadpool");
            closed.ask("threadpool");
            closed.ask("exit");
            assertThat(closed.process.waitFor()).isZero();
        }
        // The last jobs may complete their futures, and so let the JVM exit, before they end.
        assertThat(events("Job")).hasSizeBetween(2 * Service.JOBS - 4, 2 * Service.JOBS);
    }
}
