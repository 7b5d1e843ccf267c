package dev.skua.workloads.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.skua.workloads.Trace;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceReaderTest {
    @TempDir
    Path folder;

    private Trace read(String text, String time, String size) throws IOException {
        return TraceReader.read(Files.writeString(folder.resolve("t.csv"), text.replace("~", "\n")), time, size);
    }

    /** Every good file here has arrivals at 0, 0.5 and 2, with sizes in the ratio 1.5 : 0.5 : 1. */
    private static void assertUsual(Trace trace) {
        assertThat(IntStream.range(0, trace.jobs()).mapToDouble(trace::time).toArray())
                .containsExactly(new double[] {0, 0.5, 2}, within(1e-12));
        assertThat(IntStream.range(0, trace.jobs()).mapToDouble(trace::size).toArray())
                .containsExactly(new double[] {1.5, 0.5, 1}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,size~10,1.5~10.5,0.5~12,1",
                "\uFEFFSIZE\tArrival Time (s)\r~1\t12\r~\r~1.5\t10\r~0.5\t10.5\r~",
                "Requests by time, 2024;;~;;~Time;Size;Note~10;1,5;a~;;~10,5;0,5;\"b;c\"~12;1;d",
                "sep=;~time;size~1.000,0;1,5~1.000,5;0,5~1.002,0;1",
                "time,size~\"0\",\"1,5\"~\"0,5\",\"0,5\"~2,1",
                "0,3~0.5,1~2,2",
                "timestamp,duration~2023-12-31 23:59:59.7500000,3~2024-01-01T00:00:00.25,1~2024-01-01 00:00:01.75,2",
                "timestamp,duration~2024-03-01T12:00:00+02:00,3~2024-03-01T10:00:05Z,1~2024-03-01T09:00:20-01:00,2",
                "date;size~31.01.2024 23:59;3~01.02.2024 00:00;1~01.02.2024 00:03;2",
                "date,size~1/31/2024 11:59 PM,3~2/1/2024 12:00 AM,1~2/1/2024 12:03 AM,2",
                "ts,size~1700000000000000010,3~1700000000000000015,1~1700000000000000030,2",
                "; Version: 2.2~1 10 0 3 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1~2 11 0 -1 1 -1 -1 1 9 -1 5 1 1 1 1 1 -1 -1~3 15 0 1 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1~4 30 0 2 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1"
            })
    void filesAreReadAsPeopleSaveThem(String text) throws IOException {
        assertUsual(read(text, null, null));
    }

    @Test
    void gzippedUtf16WithNamedColumns() throws IOException {
        Path file = folder.resolve("t.tsv.gz");
        try (Writer out =
                new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), StandardCharsets.UTF_16)) {
            out.write("id\twhen\tTokens\n1\t0\t3\n2\t1\t1\n3\t4\t2\n");
        }
        assertUsual(TraceReader.read(file, "WHEN", "3"));
        assertThat(TraceReader.read(file, "when", null).hasSizes()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time,size~1,1~2,"1,234"            | t.csv:3: the size '1,234' may have a decimal comma
            time;size~1;0,5~2;1.234            | t.csv:3: the size '1.234' has '.' where earlier rows
            time,size~01/02/2024 10:00,1       | t.csv:2: the time '01/02/2024 10:00' does not show which part is the day
            time,size~1,1~2024-01-01 10:00,1   | t.csv:3: the time '2024-01-01 10:00' is a date-time, but
            time,size~2024-02-30 10:00,1       | is no date or time
            Title~time,size~1,1~~2,x           | t.csv:5: the size 'x' is not a number
            time,size~1,1~2,                   | t.csv:3: the size is missing
            time,size~1,1~#N/A,1               | t.csv:3: the time '#N/A' is not a number
            time,size~1,1~2,-1                 | is negative
            time,size~1,1~2,1,5                | t.csv:3: 3 cells under a header of 2
            time,arrival,size~1,1,1            | could each be meant; choose one with trace-time
            a,b~1,1                            | choose one with trace-time
            time,size~5,1~5,2                  | two different arrival times
            """)
    void whatIsAmbiguousOrWrongNamesTheLineAndTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text, null, null))
                .isInstanceOf(BadFileException.class)
                .hasMessageContaining(message);
    }
}
