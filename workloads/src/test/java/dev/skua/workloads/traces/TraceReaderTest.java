package dev.skua.workloads.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.skua.workloads.Trace;
import dev.skua.workloads.files.BadFileException;
import dev.skua.workloads.files.TraceOptions;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceReaderTest {
    @TempDir
    Path folder;

    private Trace read(String text, String time, String size) throws IOException {
        return TraceReader.read(
                Files.writeString(folder.resolve("t.csv"), text.replace("~", "\n")),
                TraceOptions.ofColumns(time, size));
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
                "time,size~202403140959,3~202403141000,1~202403141003,2",
                "date,size~20240131,3~20240201,1~20240204,2",
                "#Fields: date time c-ip time-taken~2024-03-14 09:00:00 ::1 3~2024-03-14 09:00:01 ::1 1~#Date: later~2024-03-14 09:00:04 ::1 2",
                "time | size~-----+-----~0 | 3~1 | 1~4 | 2",
                "time;size~Mar 14, 2024 @ 09:00:00.000;3~Mar 14, 2024 @ 09:00:01.000;1~Mar 14, 2024 @ 09:00:04.000;2",
                "job_id,arrival,elapsed~1.1,0,3~1.2,1,1~1.3,4,2",
                "timeStamp,elapsed,label~0,300,item~1000,100,item-1~4000,200,item-2",
                "{\"t\":0,\"res\":{\"size\":9},\"latency\":3}~{\"t\":1,\"res\":{\"size\":9},\"latency\":1}~{\"t\":4,\"res\":{\"size\":9},\"latency\":2}",
                "0 3~1 1~4 2",
                "\"time\" \"size\"~\"1\" 0 3~\"2\" 1 1~\"3\" 4 2",
                "# time size~0   3~1  1~4   2",
                "0,0 1,5~0,5 0,5~2,0 1,0",
                "2024-03-14 09:00:00 3~2024-03-14 09:00:01 1~2024-03-14 09:00:04 2",
                "time,duration~23:59:59,3~00:00:00,1~00:00:03,2",
                "time,duration~00:00:03,2~00:00:00,1~23:59:59,3",
                "Date,Time,size~2024-03-14,23:59:59,3~2024-03-15,00:00:00,1~2024-03-15,00:00:03,2",
                "time;size~0;1,500~1;0,5~4;1",
                "time;size~1.000;1,5~1.001;0,5~1.004,0;1",
                "time,size~999,3~\"1,000\",1~\"1,003.0\",2",
                "date,size~1/2/2024,3~1/7/2024,1~1/22/2024,2",
                "date,size~01/02/2024 10:00,3~01/02/2024 10:01,1~01/02/2024 10:04,2",
                "date;size~14 Mar 2024 09:00;3~March 14th, 2024 at 9:01 AM;1~Thursday, 14-Mar-24 09:04;2",
                "date;size~Thu, 14 Mar 2024 09:00:00 GMT;3~14/Mar/2024:10:00:01 +0100;1~Thu Mar 14 09:00:04 UTC 2024;2",
                "ts,size~20240314235959,3~20240315000000,1~20240315000003,2",
                "time,runtime~0,1-12:00:00~1,12:00:00~4,1-00:00:00",
                "time,took~0,1m30s~1,30000 ms~4,PT1M",
                "\"note~with, all; | marks\",time,\"\"\"size\"\"\",2024,,a|b~x,0,3,1,,~y,1,1,1,,~z,4,2,1,,",
                "time,size,agent~0,3,a;b~1,1,c;d~time,size,agent~4,2,e;f",
                "time,method,status,size,request_time~0,GET,200,9,3~1,GET,200,9,1~4,GET,200,9,2",
                "gap,size~7,3~1,1~3,2",
                "started_at,duration_ms~2024-03-14T09:00:00Z,3~2024-03-14T09:00:01Z,1~2024-03-14T09:00:04Z,2",
                "time,service,duration~0,cart,3~1,pay,1~4,cart,2",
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
    void theFirstRowOfATableWithTextIsNoHeader() throws IOException {
        assertUsual(read("7|a|2024-03-14T09:00:00|3~8|b|2024-03-14T09:00:01|1~9|a|2024-03-14T09:00:04|2", "3", "4"));
        assertUsual(read("id|name|when|cost~7|a|0|3~8|b|1|1~9|a|4|2", "3", "4"));
    }

    @Test
    void anArchiveIsReadOrNamed() throws IOException {
        Path file = folder.resolve("t");
        TraceOptions none = TraceOptions.ofColumns(null, null);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry("__MACOSX/._t.csv"));
            zip.putNextEntry(new ZipEntry("t.csv"));
            zip.write("0,3\n1,1\n4,2".getBytes(StandardCharsets.UTF_8));
        }
        assertUsual(TraceReader.read(file, none));
        for (String kind : List.of("1f8b080821 cut short", "28b52ffd0000 zstd", "0102030405060708 binary")) {
            Files.write(file, HexFormat.of().parseHex(kind.split(" ", 2)[0]));
            assertThatThrownBy(() -> TraceReader.read(file, none)).hasMessageContaining(kind.split(" ", 2)[1]);
        }
    }

    @Test
    void gzippedUtf16WithNamedColumns() throws IOException {
        Path file = folder.resolve("t.tsv.gz");
        try (Writer out =
                new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), StandardCharsets.UTF_16)) {
            out.write("id\twhen\tTokens\n1\t0\t3\n2\t1\t1\n3\t4\t2\n");
        }
        assertUsual(TraceReader.read(file, TraceOptions.ofColumns("WHEN", "3")));
        assertThat(TraceReader.read(file, TraceOptions.ofColumns("when", null)).hasSizes())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time,size~1,1~2,"1,234"            | t.csv:3: the size '1,234' may have a decimal comma
            time;size~1;0,5~2;1.25             | t.csv:3: the size '1.25' does not fit the decimal mark
            time;size~1;987~2;1,234            | t.csv:3: the size '1,234' may have a decimal comma or a thousands separator; say which with --trace-decimal
            time;size~1;987~2;1.234            | t.csv:3: the size '1.234' may have a decimal point
            when,dur~2024-03-14 09:00:00,5~2024-03-14 09:00:09,7 | choose one with --trace-time
            time\tsize~1\t850~2\t1.200       | may have a decimal point or a thousands separator
            date,created_at~2024-03-14,2024-03-14 09:00 | could each be meant
            time,size~Dec 31 23:59:58,1        | has no year
            1 234~5 678                        | --trace-separator none or space
            time~09:00~17:00~08:30~16:00~23:00 | --trace-dates next-day or same-day
            0.8~1.3~0.2~2.1~0.9~1.1~0.4~1.0    | most rows are out of order; if the times are gaps
            at,time~2024-03-14,9~2024-03-15,2~2024-03-16,5 | --trace-time 'at' --trace-size 'time'
            time,url,status,size~1,/,200,5     | 'size' is likely to mean bytes
            time,metric,size~1,a,1~2,b,1       | --trace-where 'metric=a'
            <html>~<body>                      | a web page
            [{"time": 1},~{"time": 2}]         | one JSON document
            {"workflow": {}}                   | a task graph
            Dear all~the log is attached       | not a table or a log that Skua knows
            time,size~01/02/2024 10:00,1~02/02/2024 10:00,1 | t.csv:2: the time '01/02/2024 10:00' does not show which part is the day
            time,size~1,1~2024-01-01 10:00,1   | t.csv:3: the time '2024-01-01 10:00' is a date-time, but
            time,size~2024-02-30 10:00,1       | is not a date or a time
            Title~time,size~1,1~~2,x           | t.csv:5: the size 'x' is not a number
            time,size~1,1~2,                   | t.csv:3: the size is missing
            time,size~1,1~#N/A,1               | t.csv:3: the time '#N/A' is not a number
            time,size~1,1~2,-1                 | is negative
            time,size~1,1~2,1,5                | t.csv:3: 3 fields under a header of 2
            time,arrival,size~1,1,1            | could each be meant; choose one with --trace-time
            a,b~1,1                            | choose one with --trace-time
            time,size~5,1~5,2                  | two different arrival times
            """)
    void whatIsAmbiguousOrWrongNamesTheLineAndTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text, null, null))
                .isInstanceOf(BadFileException.class)
                .hasMessageContaining(message);
    }
}
