package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class TraceCommandTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace("~", "\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time;size~0;987~4;1,013           | --trace-decimal point  | 4 | 1000
            time;size~0;3~4;1,000             | --trace-decimal comma  | 4 | 2
            1 200~5 400                       | --trace-separator space | 4 | 300
            date,size~1/2/24,1~2/2/24,3       | --trace-dates day-first | 86400 | 2
            date,size~1/2/24,1~2/2/24,3       | --trace-dates month-first | 2678400 | 2
            time,size~17:00,1~09:00,3         | --trace-dates next-day | 57600 | 2
            time,size~23:00,1~01:00,3~23:30,2 | --trace-dates same-day | 81000 | 2
            9,1~3,2~1,3                       | --trace-stamps gap     | 4 | 2
            time,size~9,3000~9,1000           | --trace-stamps end --trace-time-unit s --trace-size-unit ms | 2 | 2000
            0,1~10,1~14,3                     | --trace-header --trace-time 1 --trace-size 2 | 4 | 2
            time,metric,size~0,a,1~1,b,9~4,a,3 | --trace-where metric=a | 4 | 2
            d,x,h,size~2024-03-14,1,09:00,1~2024-03-15,1,09:00,3 | --trace-time d+h | 86400 | 2
            """)
    void aFlagSettlesEachAmbiguity(String text, String flags, double span, double meanSize) throws IOException {
        JsonNode trace = Run.json("simulate --workers 1 --precision 0.5 " + flags, file("t", text))
                .at("/0/trace");
        assertThat(trace.path("span").doubleValue()).isCloseTo(span, within(1e-9));
        assertThat(trace.path("meanSize").doubleValue()).isCloseTo(meanSize, within(1e-9));
    }

    @Test
    void everyRunSaysWhatItRead() throws IOException {
        assertThat(Run.of("predict", file("t.csv", "timestamp,duration_ms~1710406800,10~# a remark~1710406802,30"))
                        .err())
                .contains(
                        "comma-separated; 2 jobs and 1 skipped rows, over 2.00 s, at a rate of 0.5 per s, with a mean run time of 20.0 ms")
                .contains(
                        "Arrival times are from 'timestamp', in s, in steps of 1.00 s; run times are from 'duration_ms', in ms")
                .contains("Skipped rows: comments or repeated headers (1).");
    }

    @Test
    void aFileIsAScenarioATraceOrAGraphByItsContent() throws IOException {
        assertThat(Run.json("predict", file("sweep", "# loads~load = [0.1, 0.2]")))
                .hasSize(2);
        Path byId = file(
                "g.json",
                "{'workflow':{'tasks':[{'name':'A','id':'1','children':['2'],'runtime':30},{'name':'A','id':'2','runtime':40}]}}"
                        .replace('\'', '"'));
        assertThat(Run.json("makespan --workers 2", byId).at("/0/criticalPath").doubleValue())
                .isEqualTo(70);
        assertThat(Run.of("simulate", byId).complaint()).contains("a task graph");
    }

    /** Ten jobs of size 1 that arrive half a unit apart. */
    @Test
    void aTraceAboveFullLoadDrains() throws IOException {
        Path trace =
                file("t.csv", IntStream.range(0, 10).mapToObj(job -> job + ",1").collect(Collectors.joining("~")));
        JsonNode row = Run.json("simulate --workers 1 --load 2", trace).get(0);
        assertThat(row.at("/response/mean").doubleValue()).isCloseTo(1 + 4.5 / 2, within(1e-9));
        assertThat(row.at("/drainTime/mean").doubleValue()).isCloseTo(10, within(1e-9));
    }

    @Test
    void aLiveRunThatCoversPartOfATraceSaysSo() throws IOException {
        Path trace = file(
                "t.csv",
                IntStream.range(0, 100)
                        .mapToObj(job -> job + "," + (job < 99 ? 1 : 50))
                        .collect(Collectors.joining("~")));
        assertThat(Run.json("run --workers 1 --task sleep --duration 300ms", trace, "--out", folder.resolve("out"))
                        .at("/0/reason")
                        .asString())
                .contains("of the trace's 100 jobs");
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(strings = {"-", "/dev/stdin"})
    void aPipeIsReadAndSaved(String name) throws Exception {
        Run run = Run.inOwnJvm(
                List.of(), "0,1\n4,3\n", "simulate", "--workers", "1", "--trace", name, "--out", folder.toString());
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.err()).contains("2 jobs");
    }

    @Test
    void jobsOfNoSizeThatArriveTogetherGiveFigures() throws IOException {
        Path trace = file(
                "t.csv",
                IntStream.range(0, 200)
                        .mapToObj(job -> job / 10 + "," + (job % 50 == 7 ? 100 : 0))
                        .collect(Collectors.joining("~", "time,size~", "")));

        JsonNode row = Run.json("simulate --workers 4 --precision 0.1", trace).get(0);

        assertThat(row.at("/response/mean").doubleValue()).isGreaterThanOrEqualTo(1);
        assertThat(row.at("/wait/mean").doubleValue())
                .isCloseTo(row.at("/response/mean").doubleValue() - 1, within(1e-6));
        assertThat(row.at("/response/p999").doubleValue())
                .as("no longer than all the work")
                .isLessThan(201);
    }

    @Test
    void anEmptyFileAndAGraphInAnotherLanguageAreNamed() throws IOException {
        Path empty = file("empty.json", "");

        assertThat(Run.of("makespan", empty).complaint()).contains("the file is empty");
        assertThat(Run.of("makespan --graph", empty).complaint()).contains("the file is empty");
        assertThat(Run.of("predict", file("only.toml", "# load = 0.5")).complaint())
                .contains("empty but for comments");
        assertThat(Run.of("makespan", file("g.dot", "digraph G {~  a -> b;~}")).complaint())
                .contains("DOT");
    }

    @Test
    void aPatternIsGivenAndSkippedRowsAreCountedByReason() throws IOException {
        Path log =
                file("t.log", "1710406800.500|200|0.500~starting~1710406801.000|101|900.000~1710406802.250|200|0.250");

        JsonNode trace = Run.json("predict --trace-log-format $msec|$status|$request_time", log)
                .at("/0/trace");

        assertThat(trace.path("skippedByReason")).hasToString("{\"other-layout\":1,\"upgraded\":1}");
        assertThat(trace.path("stamps").asString()).isEqualTo("end");
        assertThat(trace.path("span").doubleValue()).isCloseTo(2, within(1e-9));
    }

    @Test
    void aPlanAsksForTheUnitOfApachesDuration() throws IOException {
        String line = "::1 - - [14/Mar/2024:09:00:0%d +0000] \"GET / HTTP/1.1\" 200 512 40000~";
        Path log = file("t.log", line.formatted(0) + line.formatted(5));

        assertThat(Run.of("plan --p99 1s", log).complaint()).contains("%D", "Tomcat 9", "--trace-size-unit us or ms");
        assertThat(Run.json("plan --p99 1s --executor threadpool --trace-format apache", log)
                        .at("/0/plan/runTimes/meanMillis")
                        .doubleValue())
                .isCloseTo(40, within(1e-9));
    }

    @Test
    void aGivenMeanKeepsAStartAndAnEndFromBeingTheSizes() throws IOException {
        Path table = file("t.csv", "start_s,end_s~0,0.2~1,1.2~2,2.2");
        String plan = "plan --p99 10s --executor threadpool";

        assertThat(Run.json(plan, table).at("/0/plan/runTimes/meanMillis").doubleValue())
                .isCloseTo(200, within(1e-6));
        assertThat(Run.json(plan + " --mean-service 5ms", table)
                        .at("/0/trace/sizes")
                        .asString())
                .isEqualTo("service");
    }
}
