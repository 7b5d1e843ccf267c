package dev.skua.experiment.scenario;

import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.traces.TraceReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The keys that settle how a trace is read. Each is found from the file unless it is given. */
public final class TraceKeys {
    public static final Key<TraceOptions.Format> FORMAT = Key.of(
            "trace-format",
            TraceOptions.Format.class,
            "The trace's format, in place of the detected one: "
                    + Stream.of(TraceOptions.Format.values())
                            .map(String::valueOf)
                            .collect(Collectors.joining(", ")) + ".");
    public static final Key<String> LOG_FORMAT = Key.of(
            "trace-log-format",
            String.class,
            "The pattern of a log with its own layout, as in the configuration of nginx, Apache, Tomcat, Envoy or HAProxy.");
    public static final Key<String> TIME = Key.of(
            "trace-time",
            String.class,
            "The column with the jobs' times, by name or number. A+B joins a date column and a time column.");
    public static final Key<String> SIZE = Key.of(
            "trace-size",
            String.class,
            "The column with the jobs' run times, by name or number. A-B subtracts one column from another, and none draws the run times from --service.");
    public static final Key<String> WHERE = Key.of("trace-where", String.class, "Read only the rows with COLUMN=VALUE.")
            .allowing("COLUMN=VALUE", text -> text.indexOf('=') > 0);
    public static final Key<TraceOptions.Stamps> STAMPS = Key.of(
            "trace-stamps",
            TraceOptions.Stamps.class,
            "What the time column holds: arrival, gap (the time since the previous arrival) or end.");
    public static final Key<Unit> TIME_UNIT = Key.of(
            "trace-time-unit", Unit.class, "The unit of times that are plain numbers: ns, us, ms, s, min, h or d.");
    public static final Key<Unit> SIZE_UNIT = Key.of(
            "trace-size-unit", Unit.class, "The unit of run times that are plain numbers: ns, us, ms, s, min, h or d.");
    public static final Key<TraceOptions.Separator> SEPARATOR = Key.of(
            "trace-separator",
            TraceOptions.Separator.class,
            "What separates the columns: comma, semicolon, tab, bar, space or none.");
    public static final Key<Boolean> HEADER = Key.of("trace-header", Boolean.class, "Whether the table has a header.");
    public static final Key<TraceOptions.Decimal> DECIMAL =
            Key.of("trace-decimal", TraceOptions.Decimal.class, "The decimal mark: point or comma.");
    public static final Key<TraceOptions.Dates> DATES = Key.of(
            "trace-dates",
            TraceOptions.Dates.class,
            "How to read dates: day-first or month-first. If times of day go backwards: same-day or next-day.");

    public static final List<Key<?>> ALL = List.of(
            FORMAT, LOG_FORMAT, TIME, SIZE, WHERE, STAMPS, TIME_UNIT, SIZE_UNIT, SEPARATOR, HEADER, DECIMAL, DATES);

    private static final LastFile<Trace> TRACES = new LastFile<>();

    private TraceKeys() {}

    /** The scenario's trace, if it names one. */
    public static Optional<Trace> read(Scenario scenario) {
        return scenario.find(Keys.TRACE).map(name -> {
            TraceOptions options = new TraceOptions(
                    scenario.find(FORMAT).orElse(null),
                    scenario.find(LOG_FORMAT).orElse(null),
                    scenario.find(TIME).orElse(null),
                    scenario.find(SIZE).orElse(null),
                    scenario.find(WHERE).orElse(null),
                    scenario.find(STAMPS).orElse(null),
                    scenario.find(TIME_UNIT).orElse(null),
                    scenario.find(SIZE_UNIT).orElse(null),
                    scenario.find(SEPARATOR).orElse(null),
                    scenario.find(HEADER).orElse(null),
                    scenario.find(DECIMAL).orElse(null),
                    scenario.find(DATES).orElse(null),
                    !(scenario.get(Keys.SERVICE) instanceof ServiceLaw.Exponential),
                    scenario.keys().stream()
                            .anyMatch(key -> key.name().equals(Keys.MEAN_SERVICE.name()) && scenario.isGiven(key)));
            return TRACES.get(name, options, file -> TraceReader.read(file, options));
        });
    }
}
