package dev.skua.workloads.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.files.TraceOptions.Format;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LogFormatsTest {
    private static final String APACHE = """
            ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A" 3000000
            ::1 - - [14/Mar/2024:09:00:01 +0000] "GET /a HTTP/1.1" 200 - "-" "A" 1000000
            ::1 - - [14/Mar/2024:09:00:04 +0000] "GET /a HTTP/1.1" 200 512 "-" "A" 2000000
            """;

    @TempDir
    Path folder;

    static List<Log> logs() {
        return Log.ALL;
    }

    private Trace read(String text, TraceOptions options) throws IOException {
        return TraceReader.read(Files.writeString(folder.resolve("log"), text), options);
    }

    private static String notes(Trace trace) {
        return trace.source().notes().stream().map(TraceNote::text).collect(Collectors.joining("\n"));
    }

    private static void assertUsual(Trace trace) {
        Trace.Source source = trace.source();
        assertThat(IntStream.range(0, trace.jobs())
                        .mapToDouble(job -> trace.size(job) * trace.meanSize() * source.sizeUnit().seconds)
                        .toArray())
                .containsExactly(new double[] {3, 1, 2}, within(1e-9));
        assertThat(trace.span() * source.timeUnit().seconds).isCloseTo(4, within(1e-9));
        assertThat(trace.time(1)).isCloseTo(0.5, within(1e-9));
    }

    @ParameterizedTest
    @MethodSource("logs")
    void aLogIsKnownByItsContent(Log log) throws IOException {
        Trace trace = read(log.text(), Log.options(null, log.pattern(), null, null));

        assertThat(trace.source().format()).startsWith(log.name());
        assertUsual(trace);
        assertThat(trace.source().skipped())
                .isEqualTo(Stream.of(log.skipped().split(", "))
                        .filter(count -> !count.isEmpty())
                        .map(count -> count.split(" "))
                        .collect(Collectors.toMap(count -> Skip.valueOf(count[0]), count -> Long.valueOf(count[1]))));
    }

    @ParameterizedTest
    @MethodSource("logs")
    void aLogIsReadByItsNameAndAsWindowsSavesIt(Log log) throws IOException {
        Path saved = Files.writeString(
                folder.resolve("log"), "\uFEFF" + log.text().replace("\n", "\r\n") + "\r\n", StandardCharsets.UTF_16LE);

        assertUsual(TraceReader.read(saved, Log.options(null, log.pattern(), null, null)));
        assertUsual(TraceReader.read(saved, Log.options(log.format(), log.pattern(), null, null)));
    }

    @Test
    void aFileThatIsNotOfTheNamedFormatOrPatternIsRefused() {
        assertThatThrownBy(() -> read(APACHE, Log.options(Format.HAPROXY, null, null, null)))
                .hasMessageContaining("not in the format haproxy");
        assertThatThrownBy(() -> read(APACHE, Log.options(null, "$msec|$request_time", null, null)))
                .hasMessageContaining("none of its first lines fits");
    }

    @Test
    void apachesDurationIsReadOnceItsUnitIsKnown() throws IOException {
        Trace unasked = read(APACHE, TraceOptions.NONE);

        assertThat(unasked.source().format()).startsWith("Apache or Tomcat");
        assertThat(unasked.source().stamps().mark()).isEqualTo("arrival");
        assertThat(unasked.hasSizes()).isFalse();
        assertThat(notes(unasked)).contains("field 7", "%D", "Tomcat 9", "--trace-size-unit");
        assertUsual(read(APACHE, Log.options(Format.APACHE, null, null, null)));
        assertUsual(read(
                APACHE,
                new TraceOptions(
                        null, null, null, null, null, null, null, Unit.US, null, null, null, null, false, false)));
        assertThat(read(APACHE, Log.options(Format.TOMCAT, null, null, null))
                        .source()
                        .sizeUnit())
                .isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "NGINX, method=GET, 2",
        "ENVOY, path=/a, 3",
        "HAPROXY, server=s1, 2",
        "ALB, path=/a, 3",
        "SWF, user=1, 3",
        "OTLP, service.name=shop, 3",
        "IIS, sc-status=200, 2",
        "TRAEFIK, router=shop@file, 3",
        "JAEGER, name=GET, 3"
    })
    void rowsAreChosenInEveryFormat(Format format, String where, int jobs) throws IOException {
        Log log = Log.ALL.stream()
                .filter(each -> each.format() == format)
                .findFirst()
                .orElseThrow();

        assertThat(read(log.text(), Log.options(null, null, null, where)).jobs())
                .isEqualTo(jobs);
        assertThatThrownBy(() -> read(log.text(), Log.options(null, null, null, where + "x")))
                .hasMessageContaining("trace-where leaves out");
    }

    @Test
    void anApplicationsOwnLogIsNotTakenForOneInSeconds() throws IOException {
        Trace trace = read(
                "{\"time\":1,\"remote_addr\":\"::1\",\"duration\":20.25}\n{\"time\":2,\"remote_addr\":\"::1\",\"duration\":7.125}",
                TraceOptions.NONE);

        assertThat(trace.source().sizeUnit()).isNull();
    }

    @Test
    void aSizeComesFromTheNamedStartAndEnd() throws IOException {
        String table = "time_s,taken-up,done\n0,23:59:58,00:00:01\n1,00:00:01,00:00:02\n4,00:00:04,00:00:06";

        assertUsual(read(table, Log.options(null, null, "done-taken-up", null)));
        assertThatThrownBy(() -> read("start,end\n1,2\n5,4", TraceOptions.NONE))
                .hasMessageContaining("log:3: the job ends before it starts");
    }

    @Test
    void theSpansOfSeveralServicesAreNamed() throws IOException {
        Log zipkin = Log.ALL.stream()
                .filter(log -> log.format() == Format.ZIPKIN)
                .findFirst()
                .orElseThrow();

        assertThat(notes(read(zipkin.text().replaceFirst("shop", "cart"), TraceOptions.NONE)))
                .contains("--trace-where service=NAME", "'shop' (2), 'cart' (1)");
    }

    @Test
    void aFewSizesThatDwarfTheRestAreNamedByTheirLines() throws IOException {
        String usual = IntStream.range(0, 100)
                .mapToObj(job -> job + "," + (10 + job % 7))
                .collect(Collectors.joining("\n", "time,size\n", "\n"));

        assertThat(notes(read(usual, TraceOptions.NONE))).isEmpty();
        assertThat(notes(read(usual + "100,9000\n101,12\n102,1600", TraceOptions.NONE)))
                .contains("the 2 sizes on lines 102, 104", "100 times");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Timestamp,Name,Requests/s,Total Request Count,Total Average Response Time~100,Aggregated,0,0,0~101,/a,9,9,9~110,Aggregated,48,500,40.5 | Locust's history | --rate 50/s --mean-service 40.5ms
            Type,Name,Request Count,Average Response Time,Requests/s,50%~GET,/a,7,9,1,9~,Aggregated,70,12.25,8.5,9 | Locust's summary | --rate 8.5/s --mean-service 12.25ms
            Label,# Samples,Average,Throughput~home,7,9,1~TOTAL,70,12,8.5 | JMeter's summary | --rate 8.5/s --mean-service 12ms
            gc_seconds_sum 9~gc_seconds_count 900~http_seconds_bucket{le="1"} 5~http_seconds_sum{a="b"} 1.5~http_seconds_count{a="b"} 50 | Prometheus | --mean-service 30ms --p99 GOAL, where RATE is sum(rate(http_seconds_count
            gc_seconds_sum 9~gc_seconds_count 900~request_milliseconds_bucket{le="1"} 5~request_milliseconds_sum 150~request_milliseconds_count 5 | Prometheus | --mean-service 30ms
            JobID,JobName,State~1,a,COMPLETED | sacct | -o JobID,Submit
            ~ ~ | empty | the file
            """)
    void whatListsNoJobsIsNamedWithTheWayOn(String text, String name, String way) {
        assertThatThrownBy(() -> read(text.replace('~', '\n'), TraceOptions.NONE))
                .hasMessageContainingAll(name, way);
    }
}
