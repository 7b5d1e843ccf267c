package dev.skua.experiment.result;

import dev.skua.experiment.doubt.Doubt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a plan says, in real units. */
public sealed interface PlanFigures extends Figures {
    /** The least number of workers that meets the goals. */
    record Answer(int workers) implements PlanFigures {}

    record Planned(Plan plan) implements PlanFigures {}

    /**
     * The reasons for an answer, or for there being none.
     *
     * @param ratePerSecond the mean rate of arrivals, with the growth
     * @param runTimes the responses if no job waited
     * @param answer the entry of {@code sizes} for the answer
     * @param traffic the responses on that many workers, under less and more traffic
     */
    record Plan(
            List<Goal> goals,
            String method,
            double ratePerSecond,
            Latency runTimes,
            @Nullable Size answer,
            List<Size> sizes,
            List<Point> traffic,
            @Nullable Replay replay,
            List<Doubt> assumptions,
            List<Doubt> warnings) {}

    /**
     * One size of the pool.
     *
     * @param response null at a load of 1 or more
     * @param bears the greatest multiple of the traffic at which it meets the goals; 0 if not even a hundredth
     */
    record Size(
            int workers,
            double load,
            boolean meetsGoal,
            @Nullable Latency response,
            double bears) {}

    record Point(double multiple, Latency response) {}

    /** A recording at its own pool size: what really happened, and what the simulation makes of it. */
    record Replay(
            int workers,
            Latency recordedWait,
            Latency simulatedWait,
            Latency recordedResponse,
            Latency simulatedResponse) {}

    record Checked(Trial liveCheck) implements PlanFigures {}

    /**
     * A stretch of the traffic on real threads, beside the prediction for the same jobs.
     *
     * @param measured from the planned arrivals
     * @param submitterLatenessMillis the part of its mean that passed before the pool had the jobs
     */
    record Trial(long jobs, double seconds, Latency measured, Latency predicted, double submitterLatenessMillis) {}
}
