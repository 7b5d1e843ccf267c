package dev.skua.planner;

import static dev.skua.planner.Plans.byErlang;
import static dev.skua.planner.Plans.byReplay;
import static dev.skua.planner.Plans.codes;
import static dev.skua.planner.Plans.memoryless;
import static dev.skua.planner.Plans.p99;
import static dev.skua.planner.Plans.plan;
import static dev.skua.planner.Plans.workers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Result;
import dev.skua.planner.Plans.Job;
import dev.skua.planner.question.PlanKeys;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Logs whose stamps are coarse, or whose durations include waits. */
class LogTest {
    private final List<Job> wholeSeconds = memoryless(30_000, 500, 0.01, 1).stream()
            .map(job -> new Job(Math.floor(job.time()), job.size()))
            .toList();

    @Test
    void aPlainTableKeepsItsBurstsAndGivesTheSpreadAnswerBesideThem() {
        Result result = Plans.of(p99(55), wholeSeconds);
        assertThat(result.doubt()).isInstanceOf(PlanDoubt.SharedStamps.class);
        assertThat(workers(result)).isGreaterThan(100);
        assertThat(plan(result).spreadWorkers()).isEqualTo(byErlang(500, 0.01, 55));
        assertThat(codes(Plans.of(p99(55).with(PlanKeys.SPREAD, Duration.ZERO), wholeSeconds)))
                .doesNotContain("shared-stamps");
    }

    @Test
    void aKnownFormatIsSpreadWithAWarning() {
        Result result = Plans.of(p99(55), Plans.trace(wholeSeconds, true, null));
        assertThat(workers(result)).isEqualTo(byErlang(500, 0.01, 55));
        assertThat(codes(result)).containsExactly("spread-arrivals");
    }

    @Test
    void theWaitsOfTheLoggedPoolAreTakenOut() {
        List<Job> jobs = memoryless(30_000, 900, 0.01, 1);
        double[] durations = Plans.responses(jobs, 10);
        List<Job> logged = IntStream.range(0, jobs.size())
                .mapToObj(job -> new Job(jobs.get(job).time(), durations[job]))
                .toList();
        Result result = Plans.of(p99(60).with(PlanKeys.SERVED_BY, 10), logged);
        assertThat(plan(result).replayWorkers()).isEqualTo(byReplay(jobs, 60));
        assertThat(plan(result).runTimes().meanMillis())
                .isCloseTo(1e3 * jobs.stream().mapToDouble(Job::size).average().orElseThrow(), withinPercentage(0.01));
        assertThat(codes(result)).doesNotContain("not-served-by");
        assertThat(codes(Plans.of(p99(60).with(PlanKeys.SERVED_BY, 8), logged))).contains("not-served-by");
    }

    @Test
    void aCoarseClockHidesThem() {
        assertThat(Plans.of(p99(55).with(PlanKeys.SERVED_BY, 10), Plans.trace(wholeSeconds, true, null))
                        .doubt())
                .isEqualTo(PlanDoubt.Plain.CLOCK_HIDES_WAITS);
    }
}
