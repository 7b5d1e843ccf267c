package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.Scheduler;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogProcessor;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class LiveCommandTest {
    private static final String BRIEF =
            " --workers 4 --task sleep --mean-service 2ms --load 0.5 --duration 600ms --out";

    @TempDir
    Path folder;

    @Tag("long")
    @Test
    @SuppressWarnings("DoNotCall") // The processor is a thread, and is run in place.
    void aFreshJvmRunsTheSameJobsAndItsHistogramIsSaved() throws IOException {
        JsonNode rows = Run.json("run --repeats 2 --window 10:30" + BRIEF, folder);
        assertThat(rows.valueStream().map(row -> row.at("/scenario/repeat").intValue()))
                .containsExactly(1, 2);
        assertThat(rows.at("/0/checks/jobsOut/value")).isEqualTo(rows.at("/1/checks/jobsOut/value"));
        assertThat(rows.at("/0/host/cores").intValue()).isPositive();
        assertThat(rows.at("/0/pairedResponse/halfWidth").doubleValue()).isPositive();
        try (HistogramLogReader log =
                new HistogramLogReader(folder.resolve("cells/000000.live.hlog").toFile())) {
            assertThat(((Histogram) log.nextIntervalHistogram()).getTotalCount())
                    .isEqualTo(rows.at("/0/response/count").longValue());
        }
        Path table = folder.resolve("quantiles");
        new HistogramLogProcessor(new String[] {
                    "-i",
                    folder.resolve("cells/000000.live.hlog").toString(),
                    "-o",
                    table.toString(),
                    "-outputValueUnitRatio",
                    "10000"
                })
                .run();
        Matcher mean =
                Pattern.compile("Mean += +([\\d.]+)").matcher(Files.readString(folder.resolve("quantiles.hgrm")));
        assertThat(mean.find()).isTrue();
        assertThat(Double.parseDouble(mean.group(1))
                        / rows.at("/0/response/mean").doubleValue())
                .isBetween(0.99, 1.01);
        assertThat(folder.resolve("cells/000001.live.gantt.svg")).content().contains("<rect x=");
    }

    @Test
    @Tag("long")
    void liveResultsOfDifferentHostsStayApart() throws IOException {
        for (String host : List.of("alpha", "beta")) {
            Run.json("run" + BRIEF, folder.resolve(host));
            Path cell = folder.resolve(host + "/cells/000000.json");
            Files.writeString(
                    cell,
                    Files.readString(cell)
                            .replaceAll("\"host\":\\{\"name\":\"[^\"]*\"", "\"host\":{\"name\":\"" + host + "\""));
        }
        assertThat(Run.of("report --out", folder.resolve("all"), folder.resolve("alpha"), folder.resolve("beta"))
                        .out())
                .containsPattern("(?s)host +live.*alpha .*beta ");
        assertThat(folder.resolve("all/report.html")).content().contains("live on alpha", "live on beta");
    }

    @Tag("long")
    @Test
    void theTableFitsTheTerminalAndExplainsItsWords() {
        String sweep = "compare --policy steal-one --threshold 2,3 --service exp,hyperexp:1.123456789"
                + " --probe-rate 0.123456789,1 --workers 16 --task sleep --mean-service 2ms --load 0.5 --duration 200ms --shard 1/7 --out";
        String brief = Run.of(sweep, folder).out();
        assertThat(brief.lines()).allMatch(line -> line.length() <= 100);
        assertThat(brief).contains("cell 2: ").doesNotContain("twin", "kept", "littlesLaw", "quiet");
        assertThat(Run.of(sweep, folder, "--details").out())
                .contains("'twin' is the mean in a simulation", "A stall is");
    }

    @Test
    void metricsAreServedOnLoopback() throws IOException {
        try (MetricsServer server = new MetricsServer(Optional.empty(), 0);
                Scheduler pool = Scheduler.builder().workers(1).build()) {
            server.started(pool);
            server.jobEnded(500_000_000);
            assertThat(server.address().getAddress().isLoopbackAddress()).isTrue();
            try (InputStream text = URI.create(
                            "http://localhost:" + server.address().getPort() + "/metrics")
                    .toURL()
                    .openStream()) {
                assertThat(new String(text.readAllBytes(), StandardCharsets.UTF_8))
                        .contains("skua_tasks_submitted_total", "skua_response_seconds_sum 0.5");
            }
            assertThat(Run.of("run --metrics-port " + server.address().getPort())
                            .complaint())
                    .contains("cannot serve metrics");
        }
    }

    @Tag("long")
    @Test
    void hostDescribesTheMachine() {
        assertThat(Run.of("host").out())
                .containsPattern("cores +" + Runtime.getRuntime().availableProcessors())
                .contains("park overshoot", "shortest mean-service");
    }
}
