package dev.skua.experiment.result;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.workloads.PoolKind;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a plan says, in real units. */
public sealed interface PlanFigures extends Figures {
    /** The advised number of workers, or the one that was asked about. */
    record Answer(int workers) implements PlanFigures {}

    record Planned(Plan plan) implements PlanFigures {}

    /**
     * The reasons for an answer, or for there being none.
     *
     * @param ratePerSecond the mean rate of arrivals, with the growth
     * @param runTimes the responses if no job waited
     * @param answer the entry of {@code sizes} for the answer
     * @param traffic the responses on that many workers, under less and more traffic
     * @param replayWorkers the least size at which the trace's own jobs meet the goals
     * @param advisedWorkers the advice, if the answer is a size that was asked about
     * @param spreadWorkers what {@code replayWorkers} is if jobs with the same timestamp are spread over one tick of
     *     the trace's clock
     * @param growthWorkers what {@code replayWorkers} is under the other meanings of growth
     * @param cores the cores of each replica, if the jobs shared them in the replay
     * @param course the traffic and the responses over time
     * @param limits the limits behind the pool. Every figure except {@code withAdvisedLimits} assumes their present
     *     sizes.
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
            List<Doubt> warnings,
            @Nullable Range range,
            @Nullable Integer replayWorkers,
            @Nullable Integer advisedWorkers,
            @Nullable Integer spreadWorkers,
            @Nullable Map<String, Integer> growthWorkers,
            @Nullable Integer replicas,
            @Nullable Double cores,
            @Nullable Windows windows,
            @Nullable Stretch worstStretch,
            @Nullable List<Stretch> course,
            @Nullable Pool pool,
            @Nullable List<Limit> limits,
            @Nullable Advised withAdvisedLimits) {}

    /**
     * The pool that was planned, if the agent recorded it.
     *
     * @param setting the name of the setting for the pool's size in the pool's library
     * @param ownThreads how many of its threads run no jobs
     */
    record Pool(String name, String kind, @Nullable String setting, int ownThreads) {
        public PoolKind poolKind() {
            return PoolKind.named(kind).orElse(PoolKind.THREADPOOL);
        }
    }

    /**
     * A connection pool that the jobs use, or a thread pool that they wait for.
     *
     * @param size as recorded, or as the key {@code limit} gives it
     * @param load the mean number of connections or threads that the jobs keep busy, divided by the size
     * @param binds whether this is the limit that lengthens the responses the most
     */
    record Limit(
            String name,
            String kind,
            @Nullable String setting,
            int size,
            double load,
            boolean binds,
            @Nullable Integer advisedSize) {
        public PoolKind poolKind() {
            return PoolKind.named(kind).orElse(PoolKind.THREADPOOL);
        }
    }

    /**
     * The number of workers to use with the advised sizes of the limits, and the response times with all those sizes.
     */
    record Advised(int workers, Latency response) {}

    /** The least and the most workers that a sample supports. */
    record Range(int least, int most) {}

    /** The windows in which the goals must hold, and how many of them are left out. */
    record Windows(double seconds, int count, int missedByRunTimes) {}

    /** A part of a trace. Its start and its length are on the trace's own clock, and its rate is the planned one. */
    record Stretch(
            double startSeconds, double seconds, int jobs, double ratePerSecond, Latency response, Latency runTimes) {}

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
     * @param measured the response times, counted from the planned arrival times
     * @param submitterLatenessMillis the part of the measured mean that passed before the pool had the jobs
     */
    record Trial(long jobs, double seconds, Latency measured, Latency predicted, double submitterLatenessMillis) {}
}
