package dev.skua.planner;

import static dev.skua.planner.Plans.byErlang;
import static dev.skua.planner.Plans.byReplay;
import static dev.skua.planner.Plans.codes;
import static dev.skua.planner.Plans.memoryless;
import static dev.skua.planner.Plans.p99;
import static dev.skua.planner.Plans.plan;
import static dev.skua.planner.Plans.workers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.planner.Plans.Job;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.question.Rate;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.ServiceLaw;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A plan is for the service that a trace is a sample of, and says when the sample is too poor for that. */
class SampleTest {
    /** The goal is just out of reach of 9 workers, so about half of all samples meet it with those. */
    @Tag("long")
    @Test
    void theAdviceIsEnoughForTheSourceNineTimesInTen() {
        double goal = 0.99 * 80 * new ErlangC(9, 8).response().p99();
        List<Result> results = LongStream.range(0, 100)
                .mapToObj(seed -> Plans.of(p99(goal), memoryless(10_000, 100, 0.08, seed)))
                .toList();
        assertThat(byErlang(100, 0.08, goal)).isEqualTo(10);
        assertThat(results)
                .filteredOn(result -> plan(result).replayWorkers() < 10)
                .hasSizeGreaterThan(40);
        // A tenth, and three standard deviations of such a count.
        assertThat(results)
                .filteredOn(result -> result.verdict() == Verdict.OK && workers(result) < 10)
                .hasSizeLessThanOrEqualTo(19);
        assertThat(results).allSatisfy(result -> assertThat(workers(result)).isLessThanOrEqualTo(11));
    }

    @Test
    void aLongSteadyTraceGetsTheSizeOfItsSourceAndKeepsItsOwn() {
        List<Job> jobs = memoryless(50_000, 100, 0.08, 1);
        Result result = Plans.of(p99(470), jobs);
        assertThat(result.verdict()).isEqualTo(Verdict.OK);
        assertThat(workers(result))
                .isEqualTo(byErlang(100, 0.08, 470))
                .isBetween(plan(result).range().least(), plan(result).range().most());
        assertThat(plan(result).replayWorkers()).isEqualTo(byReplay(jobs, 470));
        assertThat(Plans.of(p99(470), jobs)).isEqualTo(result);
    }

    /** The search starts from what the first jobs need, which here is far too little or too much. */
    @Tag("long")
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1.5})
    void theStartOfAVeryLongTraceDoesNotDecideItsSize(double atStart) {
        List<Job> jobs = memoryless(2_100_000, 100, 0.04, 1).stream()
                .map(job -> new Job(job.time(), job.time() < 5100 ? atStart * job.size() : job.size()))
                .toList();
        assertThat(plan(Plans.of(p99(260), jobs)).replayWorkers()).isEqualTo(byReplay(jobs, 260));
    }

    @Test
    void aTraceOfFewServiceTimesAsksForALongerOne() {
        Result result = Plans.of(Plans.SHARED.with(PlanKeys.MEAN, Duration.ofSeconds(22)), memoryless(3000, 10, 20, 1));
        assertThat(result.doubt()).isInstanceOf(PlanDoubt.TraceTooShort.class);
        assertThat(result.reason()).containsPattern("record about \\d+ times as long");
    }

    @ParameterizedTest
    @ValueSource(doubles = {-3600, 3600})
    void aStrayRowLeavesTheGuardOnLoad(double time) {
        List<Job> jobs = memoryless(30_000, 1000, 0.0105, 1);
        jobs.add(new Job(time, 0.01));
        Result result = Plans.of(p99(20_000), jobs);
        assertThat(workers(result)).isEqualTo(11);
        assertThat(codes(result)).contains("strays-left-out");
    }

    @Test
    void aBurstAfterALullIsNoStray() {
        List<Job> jobs = memoryless(30_000, 50, 0.05, 1);
        memoryless(250, 500, 0.05, 2).forEach(job -> jobs.add(new Job(700 + job.time(), job.size())));
        Result result = Plans.of(Plans.SHARED.with(PlanKeys.P999, Duration.ofMillis(600)), jobs);
        assertThat(codes(result)).doesNotContain("strays-left-out");
        assertThat(plan(result).replayWorkers()).isGreaterThan(2 * byErlang(50, 0.05, 600));
    }

    /** 100 jobs a second, give or take 15% with a memory of 10 s, that run for 200 ms on average. */
    private static List<Job> wandering(int seconds, long seed) {
        Randomness random = new Randomness(seed, 0);
        double kept = Math.exp(-0.1 / 10);
        List<Job> jobs = new ArrayList<>();
        double level = random.nextGaussian();
        for (int tenth = 0; tenth < 10 * seconds; tenth++) {
            level = kept * level + Math.sqrt(1 - kept * kept) * random.nextGaussian();
            double rate = 100 * (1 + 0.15 * level);
            for (double time = random.nextExponential() / rate; time < 0.1; time += random.nextExponential() / rate) {
                jobs.add(new Job(0.1 * tenth + time, 0.2 * Math.exp(1.2 * random.nextGaussian() - 0.72)));
            }
        }
        return jobs;
    }

    /** Replays of 10,000 s of this traffic need 25 to 27 workers. */
    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {100, 400})
    void aRateThatWandersSlowlyIsNotTakenForSteady(int seconds) {
        int tooFew = 24;
        assertThat(Arrays.stream(Plans.responses(wandering(10_000, 0), tooFew)).filter(time -> time > 2.2))
                .hasSizeGreaterThan(10_000);
        List<Result> small = LongStream.rangeClosed(1, 25)
                .mapToObj(seed -> Plans.of(p99(2200), wandering(seconds, seed)))
                .filter(result -> workers(result) <= tooFew)
                .toList();
        assertThat(small).hasSizeGreaterThan(8);
        // A tenth of all, and two standard deviations of such a count.
        assertThat(small).filteredOn(result -> result.verdict() == Verdict.OK).hasSizeLessThanOrEqualTo(5);
    }

    @Test
    void aCycleThatWasSeenSevenTimesIsNoDrift() {
        Randomness random = new Randomness(1, 0);
        List<Job> week = memoryless(70_000, 100, 0.2, 1).stream()
                .filter(job -> random.nextDouble() < 0.6 - 0.4 * Math.cos(2 * Math.PI * job.time() / 100))
                .toList();
        assertThat(Plans.of(p99(1100), week).verdict()).isEqualTo(Verdict.OK);
    }

    @Test
    void oneVeryLongJobIsTooFew() {
        List<Job> jobs = memoryless(20_000, 50, 0.01, 1);
        jobs.add(new Job(200, 3));
        assertThat(codes(Plans.of(p99(3000), jobs))).contains("few-long-jobs");
    }

    @Test
    void jobsTooRareForASimulationAreMissed() {
        Scenario rare = Plans.SHARED
                .with(PlanKeys.RATE, new Rate(500))
                .with(PlanKeys.MEAN_SERVICE, Duration.ofMillis(1))
                .with(Keys.SERVICE, new ServiceLaw.Bimodal(2e-8, 50_000))
                .with(PlanKeys.MEAN, Duration.ofMillis(2));
        AtomicLong readings = new AtomicLong();
        Deadline oneSample = new Deadline(Duration.ofNanos(10), () -> readings.getAndIncrement() == 0 ? 0 : 5);
        assertThat(Plans.of(rare, oneSample).doubt().code()).isEqualTo("rare-events-missed");
    }

    @Test
    void aSizeThatMeetsAGoalShowsAFigureWithinIt() {
        List<Job> jobs = IntStream.range(0, 2000)
                .mapToObj(job -> new Job(job / 7 * 10, 0.1))
                .toList();
        for (double goal : new double[] {699.99, 700, 700.01}) {
            assertThat(plan(Plans.of(p99(goal), jobs)).sizes())
                    .anyMatch(size -> size.workers() == 1)
                    .allSatisfy(size ->
                            assertThat(size.response().p99Millis() <= goal).isEqualTo(size.meetsGoal()));
        }
    }
}
