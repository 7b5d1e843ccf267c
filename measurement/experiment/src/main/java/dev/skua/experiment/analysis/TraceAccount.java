package dev.skua.experiment.analysis;

import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what was read from a trace. */
public final class TraceAccount {
    /** In seconds. A finer clock is not worth a word. */
    private static final double LEAST_RESOLUTION = 1e-3;

    private TraceAccount() {}

    /** A line on the jobs, one on the columns, one on the skipped rows, and one for each note. */
    public static List<String> of(String file, StreamFigures.Replayed.Facts facts) {
        if (facts.span() == null || facts.rate() == null) {
            return List.of(file + ": " + facts.jobs() + " jobs.");
        }
        double seconds = secondsOf(facts.timeUnit());
        List<String> lines = new ArrayList<>();
        lines.add(Words.format(
                "%s: %s; %d jobs and %d skipped rows, over %s, at a rate of %s per %s%s.",
                file,
                facts.format(),
                facts.jobs(),
                facts.skipped(),
                amount(facts.span(), facts.timeUnit()),
                digits(seconds > 0 ? facts.rate() / seconds : facts.rate()),
                seconds > 0 ? "s" : "unit",
                facts.meanSize() == null
                        ? ""
                        : ", with a mean run time of " + amount(facts.meanSize(), facts.sizeUnit())));
        lines.add(times(facts) + " are from " + column(facts.timeColumn(), facts.timeUnit()) + step(facts)
                + "; run times are from "
                + (facts.sizeColumn() == null
                        ? "the distribution of --service, since no column was chosen (see --trace-size)"
                        : column(facts.sizeColumn(), facts.sizeUnit()))
                + ".");
        Map<String, Long> reasons = facts.skippedByReason();
        if (reasons != null) {
            Map<Skip, Long> skipped = Stream.of(Skip.values())
                    .filter(why -> reasons.containsKey(Words.of(why)))
                    .collect(Collectors.toMap(why -> why, why -> reasons.getOrDefault(Words.of(why), 0L)));
            lines.add("Skipped rows: " + Skip.inWords(skipped) + ".");
        }
        Objects.requireNonNullElse(facts.notes(), List.<Doubt>of())
                .forEach(note -> lines.add("Note: " + note.text() + "."));
        return lines;
    }

    private static String times(StreamFigures.Replayed.Facts facts) {
        return facts.stamps() == null ? "Times" : Words.capitalized(facts.stamps()) + " times";
    }

    private static String step(StreamFigures.Replayed.Facts facts) {
        return facts.resolution() == null || facts.resolution() * secondsOf(facts.timeUnit()) < LEAST_RESOLUTION
                ? ""
                : ", in steps of " + amount(facts.resolution(), facts.timeUnit());
    }

    /** 0 if the unit is not known. */
    private static double secondsOf(@Nullable String unit) {
        return Optional.ofNullable(unit)
                .flatMap(Unit::named)
                .map(known -> known.seconds)
                .orElse(0.0);
    }

    private static String column(@Nullable String name, @Nullable String unit) {
        return "'" + String.valueOf(name).replaceAll("\\p{Cntrl}+", " ") + "', in "
                + Objects.requireNonNullElse(unit, "an unknown unit");
    }

    private static String amount(double figure, @Nullable String unit) {
        return Optional.ofNullable(unit)
                .flatMap(Unit::named)
                .map(known -> Words.seconds(figure * known.seconds))
                .orElse(digits(figure) + " units");
    }

    public static String digits(double figure) {
        return Words.of(new BigDecimal(figure).round(new MathContext(4)).doubleValue());
    }
}
