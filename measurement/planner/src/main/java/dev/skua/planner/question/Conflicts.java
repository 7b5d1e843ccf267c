package dev.skua.planner.question;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.workloads.Recording;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Refuses keys that describe no traffic, or that cannot apply to the traffic described. */
public final class Conflicts {
    private Conflicts() {}

    /** Throws {@link BadInputException} for the first conflict. */
    public static void check(Scenario scenario) {
        Trace trace = TraceKeys.read(scenario).orElse(null);
        LimitSizes.of(
                scenario,
                Optional.ofNullable(trace)
                        .filter(Trace::hasSizes)
                        .flatMap(Trace::recording)
                        .map(Recording::dependencies)
                        .map(Recording.Work::limits)
                        .orElse(List.of()));
        if (trace == null) {
            refuse(
                    !scenario.isGiven(PlanKeys.RATE) || !scenario.isGiven(PlanKeys.MEAN_SERVICE),
                    "a plan needs a recording or a trace, or else --rate and --mean-service");
            Stream.concat(TraceKeys.ALL.stream(), PlanKeys.OF_TRACES.stream())
                    .forEach(key -> refuse(scenario.isGiven(key), key + " needs a trace"));
            return;
        }
        refuse(
                scenario.isGiven(PlanKeys.RATE) || scenario.isGiven(PlanKeys.GAPS),
                "a trace has its own arrivals, so it takes no rate or gaps; --growth makes them come faster");
        refuse(
                trace.source().timeUnit() == null,
                "the trace does not show the unit of its times; give it with --trace-time-unit");
        refuse(
                scenario.isGiven(PlanKeys.SERVED_BY) && (trace.recording().isPresent() || !trace.hasSizes()),
                "served-by needs a log whose durations include the waits; a recording keeps them apart");
        if (trace.hasSizes()) {
            refuse(
                    scenario.isGiven(PlanKeys.MEAN_SERVICE)
                            || !(scenario.get(Keys.SERVICE) instanceof ServiceLaw.Exponential),
                    "the trace has its own sizes; add --trace-size none to use mean-service and the service law");
            refuse(
                    trace.source().sizeUnit() == null,
                    hint(trace, "the trace does not show the unit of its sizes; give it with --trace-size-unit"));
        } else {
            refuse(
                    !scenario.isGiven(PlanKeys.MEAN_SERVICE),
                    hint(
                            trace,
                            "no column of the trace gives the run times; name one with --trace-size, or give --mean-service"));
        }
    }

    /**
     * Returns the trace reader's advice on Apache's and Tomcat's {@code %D} if it left any, and otherwise the usual
     * message.
     */
    private static String hint(Trace trace, String usual) {
        return trace.source().notes().stream()
                .filter(TraceNote.UnitOfPercentD.class::isInstance)
                .map(note -> "the trace is a log of Apache or Tomcat, whose times are the starts of requests. Its "
                        + note.text())
                .findFirst()
                .orElse(usual);
    }

    private static void refuse(boolean condition, String message) {
        if (condition) {
            throw new BadInputException(message);
        }
    }
}
