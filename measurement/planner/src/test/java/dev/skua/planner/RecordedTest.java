package dev.skua.planner;

import static dev.skua.planner.Plans.byErlang;
import static dev.skua.planner.Plans.codes;
import static dev.skua.planner.Plans.memoryless;
import static dev.skua.planner.Plans.p99;
import static dev.skua.planner.Plans.plan;
import static dev.skua.planner.Plans.workers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.Plans.Job;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a recording adds to a trace: CPU times, cores, replicas and its own waits. */
class RecordedTest {
    /** When each job ends if all start at once and share the cores; found by small steps from event to event. */
    private static double[] sharing(List<Job> jobs, int cores) {
        double[] ends = new double[jobs.size()];
        Map<Integer, Double> left = new HashMap<>();
        double now = 0;
        for (int next = 0; next < jobs.size() || !left.isEmpty(); ) {
            double speed = Math.min(1, (double) cores / left.size());
            double untilEnd = left.isEmpty() ? Double.MAX_VALUE : Collections.min(left.values()) / speed;
            double step = next < jobs.size() ? Math.min(untilEnd, jobs.get(next).time() - now) : untilEnd;
            double time = now + step;
            left.replaceAll((job, work) -> work - step * speed);
            left.keySet().forEach(job -> ends[job] = time);
            left.values().removeIf(work -> work < 1e-12);
            if (step < untilEnd) {
                left.put(next, jobs.get(next++).size());
            }
            now = time;
        }
        return ends;
    }

    /** Jobs that computed on 4 cores in a pool that was large enough, and then waited for so long. */
    private static Trace recorded(List<Job> jobs, double wait, Integer statedCores) {
        double[] ends = sharing(jobs, 4);
        List<Job> ran = IntStream.range(0, jobs.size())
                .mapToObj(job ->
                        new Job(jobs.get(job).time(), ends[job] - jobs.get(job).time() + wait))
                .toList();
        return recording(
                ran,
                256,
                statedCores,
                new double[jobs.size()],
                jobs.stream().mapToDouble(Job::size).toArray(),
                new int[jobs.size()]);
    }

    private static Trace recording(
            List<Job> ran, int workers, Integer cores, double[] waits, double[] cpuTimes, int[] replicas) {
        return Plans.trace(
                ran,
                false,
                new Recording(
                        "pool",
                        workers,
                        cores,
                        ran.stream().mapToDouble(Job::time).toArray(),
                        waits,
                        IntStream.range(0, ran.size())
                                .mapToDouble(job -> waits[job] + ran.get(job).size())
                                .toArray(),
                        cpuTimes,
                        replicas,
                        null,
                        null));
    }

    @Test
    void runTimesFromCrowdedCoresAreNotTakenForTheJobsOwn() {
        List<Job> jobs = memoryless(10_000, 340, 0.01, 1);
        Result result = Plans.of(p99(130).with(PlanKeys.CORES, 4.0), recorded(jobs, 0, null));
        assertThat(plan(result).replayWorkers()).isEqualTo(4);
        assertThat(plan(result).runTimes().meanMillis())
                .isCloseTo(1e3 * jobs.stream().mapToDouble(Job::size).average().orElseThrow(), withinPercentage(0.01));
    }

    @Test
    void aWaitStaysWhenTheCoresChange() {
        List<Job> jobs = memoryless(10_000, 340, 0.01, 1);
        Scenario moreCores = p99(130).with(PlanKeys.CORES, 64.0).with(PlanKeys.WORKERS, 64);
        PlanFigures.Plan plan = plan(Plans.of(moreCores, recorded(jobs, 0.02, 4)));
        assertThat(plan.answer().response().meanMillis())
                .isCloseTo(
                        20
                                + 1e3
                                        * jobs.stream()
                                                .mapToDouble(Job::size)
                                                .average()
                                                .orElseThrow(),
                        withinPercentage(0.01));
        assertThat(plan.replay().simulatedResponse().meanMillis())
                .isCloseTo(plan.replay().recordedResponse().meanMillis(), withinPercentage(0.01));
    }

    @ParameterizedTest
    @ValueSource(doubles = {2.5, 3})
    void growthCanOutrunTheStatedCores(double growth) {
        Result result =
                Plans.of(p99(60).with(PlanKeys.GROWTH, growth), recorded(memoryless(10_000, 150, 0.01, 1), 0, 4));
        assertThat(result.verdict()).isEqualTo(Verdict.UNREACHABLE);
        assertThat(result.doubt()).isInstanceOf(PlanDoubt.TooMuchCpu.class);
    }

    @Test
    void theCoresOfTheHostThatPlansAreNeverUsed() {
        Result result =
                Plans.of(p99(60).with(PlanKeys.GROWTH, 2.5), recorded(memoryless(10_000, 150, 0.01, 1), 0, null));
        assertThat(plan(result).cores()).isNull();
        assertThat(result.doubt()).isInstanceOf(PlanDoubt.CoresUnknown.class);
    }

    @Test
    void coresNeedCpuTimes() {
        assertThat(codes(Plans.of(p99(60).with(PlanKeys.CORES, 1.0), memoryless(5000, 150, 0.01, 1))))
                .contains("cores-unused");
    }

    @Test
    void aReplayThatIsFarFromItsRecordingIsInDoubt() {
        List<Job> jobs = memoryless(5000, 150, 0.01, 1);
        double[] waits = new double[jobs.size()];
        Arrays.fill(waits, 0.05);
        assertThat(Plans.of(p99(100), recording(jobs, 64, null, waits, null, new int[jobs.size()]))
                        .doubt())
                .isInstanceOf(PlanDoubt.ReplayDiffers.class);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1.6})
    void statedCoresThatTheJobsExceededAreKeptAndDoubted(double growth) {
        Trace trace = recorded(memoryless(10_000, 150, 0.01, 1), 0, 2);
        Scenario grown = p99(200).with(PlanKeys.GROWTH, growth);
        Result result = Plans.of(grown, trace);
        assertThat(plan(result).cores()).isEqualTo(2);
        assertThat(result.verdict()).isEqualTo(Verdict.IMPRECISE);
        assertThat(result.doubt()).isEqualTo(new PlanDoubt.CoresExceeded(2));
        assertThat(codes(Plans.of(grown.with(PlanKeys.CORES, 2.0), trace))).doesNotContain("cores-exceeded");
    }

    /** Jobs of one size end soonest on average if none shares a core. */
    @Test
    void aGoalThatOnlyAWorkerForEachCoreMeetsIsFound() {
        Trace trace = recorded(Plans.poisson(10_000, 100, new Randomness(1, 0), () -> 0.01), 0, 4);
        Scenario busy = Plans.SHARED.with(PlanKeys.CORES, 16.0).with(PlanKeys.GROWTH, 14.5);
        double best = plan(Plans.of(busy.with(PlanKeys.WORKERS, 16), trace))
                .answer()
                .response()
                .meanMillis();
        Scenario narrow = busy.with(PlanKeys.MEAN, Duration.ofNanos(Math.round(1.001e6 * best)));
        assertThat(plan(Plans.of(narrow, trace)).replayWorkers()).isEqualTo(16);
    }

    @Test
    void replicasThatFollowOneAnotherEachBearTheWholeLoad() {
        List<Job> jobs = memoryless(20_000, 440, 0.01, 1);
        int[] replicas = IntStream.range(0, jobs.size())
                .map(job -> 2 * job / jobs.size())
                .toArray();
        Trace trace = recording(jobs, 64, null, new double[jobs.size()], null, replicas);
        assertThat(Plans.of(p99(8000).with(PlanKeys.WORKERS, 4), trace).verdict())
                .isEqualTo(Verdict.OVERLOADED);
    }

    @Test
    void recordedReplicasKeepTheirOwnJobs() {
        List<Job> busy = memoryless(18_000, 600, 0.01, 1);
        List<Job> both = Stream.concat(busy.stream(), memoryless(3000, 100, 0.01, 2).stream())
                .toList();
        int[] replicas = IntStream.range(0, both.size())
                .map(job -> job < busy.size() ? 0 : 1)
                .toArray();
        Trace trace = recording(both, 64, null, new double[both.size()], null, replicas);
        PlanFigures.Plan asRecorded = plan(Plans.of(p99(58), trace));
        assertThat(asRecorded.replicas()).isEqualTo(2);
        assertThat(asRecorded.answer().workers()).isEqualTo(byErlang(600, 0.01, 58));
        assertThat(workers(Plans.of(p99(58).with(PlanKeys.REPLICAS, 1), trace))).isEqualTo(byErlang(700, 0.01, 58));
    }
}
