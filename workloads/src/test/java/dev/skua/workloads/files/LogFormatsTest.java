package dev.skua.workloads.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.skua.workloads.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each log has jobs at 0, 1 and 4 seconds, of 3, 1 and 2 seconds, among rows that are no jobs. */
class LogFormatsTest {
    static List<Arguments> logs() {
        return List.of(
                Arguments.of("JMeter", 2, """
                        timeStamp,elapsed,label,responseMessage,threadName,Latency
                        1710406800000,3000,home,OK,t1,7
                        1710406800000,500,home-0,Found,t1,7
                        1710406801000,1000,cart,OK,t2,7
                        1710406801000,1000,shop,"Number of samples in transaction : 1, number of failing samples : 0",t2,7
                        1710406804000,2000,home,OK,t1,7
                        """),
                Arguments.of("k6", 2, """
                        metric_name,timestamp,metric_value,method,service,status
                        http_reqs,1710406800,1,GET,,200
                        http_req_duration,1710406800,3000.0,GET,,200
                        http_req_duration,1710406801,1000.0,GET,,200
                        vus,1710406802,5,,,
                        http_req_duration,1710406804,2000.0,GET,,200
                        """),
                Arguments.of("k6", 2, """
                        {"type":"Metric","data":{"name":"http_req_duration"},"metric":"http_req_duration"}
                        {"metric":"http_req_duration","type":"Point","data":{"time":"2024-03-14T09:00:00+01:00","value":3000}}
                        {"metric":"vus","type":"Point","data":{"time":"2024-03-14T09:00:00+01:00","value":5}}
                        {"metric":"http_req_duration","type":"Point","data":{"time":"2024-03-14T09:00:01+01:00","value":1000}}
                        {"metric":"http_req_duration","type":"Point","data":{"time":"2024-03-14T09:00:04+01:00","value":2000}}
                        """),
                Arguments.of("sacct", 3, """
                        JobID|Submit|Start|Elapsed|State|
                        7_1|2024-03-14T09:00:00|2024-03-14T09:30:00|00:00:03|COMPLETED|
                        7_1.batch|2024-03-14T09:30:00|2024-03-14T09:30:00|00:00:03|COMPLETED|
                        8|2024-03-14T09:00:01|2024-03-14T09:20:00|00:01|FAILED|
                        9|2024-03-14T09:00:02|None|00:00:00|CANCELLED by 5|
                        10|2024-03-14T09:00:04|2024-03-14T09:20:00|0-00:00:02|TIMEOUT|
                        11|2024-03-14T09:00:09|2024-03-14T09:20:00|00:00:09|RUNNING|
                        """),
                Arguments.of("nginx", 1, """
                        ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a HTTP/1.1" 200 512 "-" "A \\"1.000\\" b" rt=3.000 urt="2.900"
                        2024/03/14 09:00:01 [error] upstream timed out
                        ::1 - a b [14/Mar/2024:09:00:01 +0000] "-" 400 0 "-" "-" rt=1.000 urt="-"
                        ::1 - - [14/Mar/2024:10:00:04 +0100] "GET /a HTTP/1.1" 200 512 "-" "B" rt=2.000 urt="1.900"
                        """),
                Arguments.of("Envoy", 0, """
                        [2024-03-14T09:00:00.000Z] "GET /a HTTP/2" 200 - 0 512 3000 2900 "-" "curl" "id" "shop" "10.0.0.1:80"
                        [2024-03-14T09:00:01.000Z] "GET /a HTTP/2" 503 UF,URX 0 91 1000 - "-" "curl" "id" "shop" "-"
                        [2024-03-14T09:00:04.000Z] "- - -" 0 - 7 9 2000 - "-" "-" "-" "-" "10.0.0.1:80"
                        """),
                Arguments.of("Envoy", 0, """
                        [2024-03-14T09:00:00.000Z] "GET /a HTTP/2" 200 - via_upstream - "-" 0 512 3000 2900 "-" "curl"
                        [2024-03-14T09:00:01.000Z] "GET /a HTTP/2" 200 - via_upstream - "-" 0 512 1000 900 "-" "curl"
                        [2024-03-14T09:00:04.000Z] "GET /a HTTP/2" 200 - via_upstream - "-" 0 512 2000 1900 "-" "curl"
                        """),
                Arguments.of("JSON Lines", 2, """
                        {"@timestamp": 1710406799000, "message": "started"}
                        {"@timestamp": 1710406800000, "http": {"durationMicros": 3000000}}
                        {"http": {"durationMicros": 1e6}, "@timestamp": 1710406801000}
                        {"@timestamp": 1710406804000, "http": {"durationMicros": "2000000"}}
                        {"@timestamp": 17104
                        """),
                Arguments.of("Standard Workload Format", 4, """
                        1 10 0 3 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1
                        1 10 0 1 1 -1 -1 1 9 -1 2 1 1 1 1 1 -1 -1
                        1 -1 5 2 1 -1 -1 1 9 -1 3 1 1 1 1 1 -1 -1
                        2 11 0 0.5 1 -1 -1 1 9 -1 2 1 1 1 1 1 -1 -1
                        2 -1 5 0.5 1 -1 -1 1 9 -1 4 1 1 1 1 1 -1 -1
                        3 14 0 2 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1
                        """));
    }

    @ParameterizedTest
    @MethodSource("logs")
    void aLogIsKnownByItsContent(String format, long skipped, String text, @TempDir Path folder) throws IOException {
        Trace trace =
                TraceReader.read(Files.writeString(folder.resolve("log"), text), TraceOptions.ofColumns(null, null));
        Trace.Source source = trace.source();
        assertThat(source.format()).startsWith(format);
        assertThat(source.skipped()).isEqualTo(skipped);
        assertThat(trace.span() * source.timeUnit().seconds).isCloseTo(4, within(1e-9));
        assertThat(trace.time(1)).isEqualTo(0.5);
        assertThat(IntStream.range(0, trace.jobs())
                        .mapToDouble(job -> trace.size(job) * trace.meanSize() * source.sizeUnit().seconds)
                        .toArray())
                .containsExactly(new double[] {3, 1, 2}, within(1e-9));
    }
}
