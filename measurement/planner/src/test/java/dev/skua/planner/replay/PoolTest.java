package dev.skua.planner.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.scenario.Arrivals;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.planner.traffic.Jobs;
import dev.skua.simulator.streams.Simulator;
import dev.skua.workloads.Stages;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The planner's pools against formulas, and against the general simulation. */
class PoolTest {
    private static final int WORKERS = 5;
    private static final double HORIZON = 40_000;

    /** Times of 1 s make the two engines' units the same. */
    private static Scenario scenario(int threshold, int wakeMillis, int stealMillis) {
        return Scenario.STREAM
                .with(Keys.WORKERS, WORKERS)
                .with(Keys.LOAD, 0.6)
                .with(Keys.ARRIVALS, Arrivals.SUBMITTER)
                .with(Keys.POLICY, Preset.THRESHOLD)
                .with(Keys.THRESHOLD, threshold)
                .with(Keys.MEAN_SERVICE, Duration.ofSeconds(1))
                .with(Keys.WAKE_COST, Duration.ofMillis(wakeMillis))
                .with(Keys.STEAL_COST, Duration.ofMillis(stealMillis));
    }

    private record Job(double arrival, double size, double response) {}

    private static List<Job> simulated(Scenario scenario) {
        List<Job> jobs = new ArrayList<>();
        new Simulator()
                .replay(
                        QueueingSystem.of(scenario),
                        WORKERS,
                        0,
                        HORIZON,
                        0,
                        HostStalls.NONE,
                        (home, arrival, start, end) -> jobs.add(new Job(arrival, end - start, end - arrival)));
        jobs.sort(Comparator.comparingDouble(Job::arrival));
        return jobs;
    }

    private static double[] planned(List<Job> jobs, Design design) {
        DoubleStream.Builder responses = DoubleStream.builder();
        Jobs.Builder traffic = new Jobs.Builder(jobs.size());
        IntStream.range(0, jobs.size()).forEach(id -> traffic.accept(jobs.get(id).arrival, jobs.get(id).size, id));
        design.replay(traffic.build(), 0, WORKERS, (arrival, wait, response, size) -> responses.add(response));
        return responses.build().toArray();
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "200, 0", "100, 50"})
    void theSharedQueueIsTheSimulatedOneJobByJob(int wakeMillis, int stealMillis) {
        List<Job> jobs = simulated(scenario(2, wakeMillis, stealMillis));
        double[] planned =
                planned(jobs, new Design(2, wakeMillis / 1e3, stealMillis / 1e3, 1, Replicas.ONE, null, null));
        assertThat(IntStream.range(0, jobs.size())
                        .mapToDouble(job -> Math.abs(planned[job] - jobs.get(job).response))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-7);
    }

    /** The two deal the jobs differently. */
    @ParameterizedTest
    @CsvSource({"3, 0, 0", "4, 100, 300", "1000000, 100, 0"})
    void inboxesAreTheSimulatedOnesOnAverage(int threshold, int wakeMillis, int stealMillis) {
        List<Job> jobs = simulated(scenario(threshold, wakeMillis, stealMillis));
        assertThat(Arrays.stream(planned(
                                jobs,
                                new Design(
                                        threshold, wakeMillis / 1e3, stealMillis / 1e3, 1, Replicas.ONE, null, null)))
                        .average()
                        .orElseThrow())
                .isCloseTo(jobs.stream().mapToDouble(Job::response).average().orElseThrow(), withinPercentage(2.5));
    }

    /** With a core for every worker, stages are one fixed run time. */
    @ParameterizedTest
    @CsvSource({"2, 0, 0", "2, 100, 50", "3, 100, 50"})
    void stagesOnEnoughCoresChangeNothing(int threshold, int wakeMillis, int stealMillis) {
        List<Job> jobs = simulated(scenario(2, 0, 0));
        Stages.Builder stages = new Stages.Builder();
        jobs.forEach(job -> stages.add(Stages.Kind.WAIT, job.size / 4)
                .add(Stages.Kind.COMPUTE, job.size / 2)
                .add(Stages.Kind.WAIT, job.size / 4)
                .endJob());
        double[] fixed =
                planned(jobs, new Design(threshold, wakeMillis / 1e3, stealMillis / 1e3, 1, Replicas.ONE, null, null));
        double[] staged = planned(
                jobs,
                new Design(
                        threshold,
                        wakeMillis / 1e3,
                        stealMillis / 1e3,
                        1,
                        Replicas.ONE,
                        new Resources(stages.build(), new Cores(WORKERS, 0.5), List.of()),
                        null));
        Arrays.sort(fixed);
        Arrays.sort(staged);
        assertThat(staged).containsExactly(fixed, within(1e-7));
    }

    @Test
    void aSharedQueueHasErlangsQuantiles() {
        double[] responses = simulated(scenario(2, 0, 0)).stream()
                .mapToDouble(Job::response)
                .sorted()
                .toArray();
        Estimate exact = new ErlangC(WORKERS, 3).response();
        assertThat(responses[responses.length / 2]).isCloseTo(exact.p50(), withinPercentage(2));
        assertThat(responses[responses.length * 99 / 100]).isCloseTo(exact.p99(), withinPercentage(3));
        assertThat(new ErlangC(1, 0.75).response().p99()).isCloseTo(4 * Math.log(100), within(1e-6));
    }
}
