package dev.skua.live.findings;

import dev.skua.experiment.Words;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;

/** The responses of a run as the text of an HdrHistogram log, in ten-thousandths of the mean service time. */
final class HistogramLog {
    private HistogramLog() {}

    static String of(Duration meanService, Summary raw, Optional<Summary> quiet) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        HistogramLogWriter log = new HistogramLogWriter(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        log.outputLogFormatVersion();
        log.outputComment(
                "Response times in ten-thousandths of the mean service time, which is " + Words.of(meanService));
        log.outputComment("HistogramLogProcessor gives mean service times with -outputValueUnitRatio 10000");
        log.outputLegend();
        double seconds = meanService.toNanos() / 1e9;
        log.outputIntervalHistogram(
                raw.start() * seconds, raw.end() * seconds, raw.histogram(), TimeSeries.TICKS_PER_UNIT);
        quiet.ifPresent(kept -> {
            Histogram histogram = kept.histogram();
            histogram.setTag("quiet");
            log.outputIntervalHistogram(
                    kept.start() * seconds, kept.end() * seconds, histogram, TimeSeries.TICKS_PER_UNIT);
        });
        return bytes.toString(StandardCharsets.UTF_8);
    }
}
