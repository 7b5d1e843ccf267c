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
import dev.skua.experiment.result.Verdict;
import dev.skua.planner.Plans.Job;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.Randomness;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
        List<Job> logged = loggedBy(10, jobs);
        Result result = Plans.of(p99(60).with(PlanKeys.SERVED_BY, 10), logged);
        assertThat(plan(result).replayWorkers()).isEqualTo(byReplay(jobs, 60));
        assertThat(plan(result).runTimes().meanMillis())
                .isCloseTo(1e3 * jobs.stream().mapToDouble(Job::size).average().orElseThrow(), withinPercentage(0.01));
        assertThat(codes(result)).doesNotContain("not-served-by");
        assertThat(codes(Plans.of(p99(60).with(PlanKeys.SERVED_BY, 8), logged))).contains("not-served-by");
    }

    private static List<Job> loggedBy(int workers, List<Job> jobs) {
        double[] durations = Plans.responses(jobs, workers);
        return IntStream.range(0, jobs.size())
                .mapToObj(job -> new Job(jobs.get(job).time(), durations[job]))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 16, 18, 20})
    void tooSmallAPoolIsNoticedWhereJobsEndInOrder(int claimed) {
        Randomness random = new Randomness(1, 0);
        List<Job> logged = loggedBy(20, Plans.poisson(20_000, 180, random, () -> 0.07 + 0.06 * random.nextDouble()));
        Result result = Plans.of(p99(250).with(PlanKeys.SERVED_BY, claimed), logged);
        assertThat(codes(result).contains("not-served-by")).isEqualTo(claimed < 20);
    }

    @Test
    void longWaitsDoNotMakeACoarseClockFineEnough() {
        List<Job> logged = loggedBy(6, memoryless(20_000, 64, 0.1, 1)).stream()
                .map(job -> new Job(Math.floor(job.time()), job.size()))
                .toList();
        assertThat(logged.stream().mapToDouble(Job::size).average().orElseThrow())
                .isGreaterThan(5);
        Result result = Plans.of(p99(500).with(PlanKeys.SERVED_BY, 6), Plans.trace(logged, true, null));
        assertThat(result.verdict()).isEqualTo(Verdict.IMPRECISE);
        assertThat(result.doubt()).isEqualTo(PlanDoubt.Plain.CLOCK_HIDES_WAITS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1 / 64.0, 1, 10, 3600})
    void anyStepOfAClockIsFoundDespiteOneFinerStamp(double step) {
        List<Job> jobs = new ArrayList<>(memoryless(10_000, 100 / step, step / 20, 1).stream()
                .map(job -> new Job(step * Math.floor(job.time() / step), job.size()))
                .toList());
        jobs.add(new Job(50.3 * step, step / 20));
        assertThat(Plans.of(p99(300 * step), jobs).doubt())
                .isInstanceOfSatisfying(
                        PlanDoubt.SharedStamps.class,
                        doubt -> assertThat(doubt.step()).isEqualTo(step));
    }

    @Test
    void aCoarseClockHidesThem() {
        assertThat(Plans.of(p99(55).with(PlanKeys.SERVED_BY, 10), Plans.trace(wholeSeconds, true, null))
                        .doubt())
                .isEqualTo(PlanDoubt.Plain.CLOCK_HIDES_WAITS);
    }
}
