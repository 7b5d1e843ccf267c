package dev.skua.experiment.plan;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import java.util.stream.Stream;

/** The jobs that a plan is for, in seconds, and with its growth. They are the same at every playing. */
public sealed interface Traffic permits DrawnTraffic, TracedTraffic {
    interface Sink {
        void accept(double arrival, double size);
    }

    /** Throws {@link BadInputException} if the scenario describes none. */
    static Traffic of(Scenario scenario) {
        check(scenario);
        return TraceKeys.read(scenario)
                .<Traffic>map(trace -> TracedTraffic.of(scenario, trace))
                .orElseGet(() -> DrawnTraffic.of(scenario));
    }

    static void check(Scenario scenario) {
        Trace trace = TraceKeys.read(scenario).orElse(null);
        if (trace == null) {
            refuse(
                    !scenario.isGiven(PlanKeys.RATE) || !scenario.isGiven(PlanKeys.MEAN_SERVICE),
                    "a plan needs a recording or a trace, or else --rate and --mean-service");
            Stream.concat(TraceKeys.ALL.stream(), Stream.of(PlanKeys.SPREAD))
                    .forEach(key -> refuse(scenario.isGiven(key), key + " needs a trace"));
            return;
        }
        refuse(
                scenario.isGiven(PlanKeys.RATE) || scenario.isGiven(PlanKeys.GAPS),
                "a trace has its own arrivals, so it takes no rate or gaps; --growth makes them come faster");
        refuse(
                trace.source().timeUnit() == null,
                "the trace does not show the unit of its times; give it with --trace-time-unit");
        if (trace.hasSizes()) {
            refuse(
                    scenario.isGiven(PlanKeys.MEAN_SERVICE)
                            || !(scenario.get(Keys.SERVICE) instanceof ServiceLaw.Exponential),
                    "the trace has its own sizes; add --trace-size none to use mean-service and the service law");
            refuse(
                    trace.source().sizeUnit() == null,
                    "the trace does not show the unit of its sizes; give it with --trace-size-unit");
        } else {
            refuse(
                    !scenario.isGiven(PlanKeys.MEAN_SERVICE),
                    "no column of the trace gives the run times; name one with --trace-size, or give --mean-service");
        }
    }

    private static void refuse(boolean condition, String message) {
        if (condition) {
            throw new BadInputException(message);
        }
    }

    /** Arrivals per second. */
    double rate();

    double meanSize();

    /** How many workers the jobs keep busy on average. */
    default double offered() {
        return rate() * meanSize();
    }

    /** Each begins with an empty pool. */
    int passes();

    /** Gives the jobs of a pass in order of arrival. */
    void play(int pass, Sink sink);

    /** The stretch of about so many seconds that has the most work in it. */
    TracedTraffic busiest(double seconds);
}
