package dev.skua.planner;

import static dev.skua.planner.Plans.byErlang;
import static dev.skua.planner.Plans.memoryless;
import static dev.skua.planner.Plans.p99;
import static dev.skua.planner.Plans.plan;
import static dev.skua.planner.Plans.workers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.planner.Plans.Job;
import dev.skua.planner.question.Balancer;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.question.Rate;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Given sizes, and replicas. */
class WhatIfTest {
    private static final Scenario RATE =
            p99(22).with(PlanKeys.RATE, new Rate(2000)).with(PlanKeys.MEAN_SERVICE, Duration.ofMillis(4));

    private final List<Job> jobs = memoryless(40_000, 2000, 0.004, 1);

    private static Result ofRate(Scenario scenario) {
        return Plans.of(scenario, new Deadline(Duration.ofHours(1)));
    }

    @Test
    void aGivenSizeIsTheAnswerAndTheAdviceStandsBesideIt() {
        Result result = ofRate(RATE.with(PlanKeys.WORKERS, 9));
        assertThat(workers(result)).isEqualTo(9);
        assertThat(plan(result).answer().meetsGoal()).isFalse();
        assertThat(plan(result).answer().response().p99Millis())
                .isCloseTo(4 * new ErlangC(9, 8).response().p99(), within(1e-9));
        assertThat(plan(result).advisedWorkers()).isEqualTo(10);
        assertThat(ofRate(RATE.with(PlanKeys.WORKERS, 8)).verdict()).isEqualTo(Verdict.OVERLOADED);
    }

    @Test
    void aGivenSizeNeedsNoGoal() {
        Result result = Plans.of(Plans.SHARED.with(PlanKeys.WORKERS, 10), jobs);
        assertThat(result.verdict()).isEqualTo(Verdict.OK);
        assertThat(plan(result).answer().response().meanMillis())
                .isCloseTo(
                        1e3 * Arrays.stream(Plans.responses(jobs, 10)).average().orElseThrow(), withinPercentage(0.01));
    }

    @Test
    void aRandomBalancerGivesEachReplicaAPoissonStream() {
        int each = byErlang(500, 0.004, 22);
        assertThat(workers(ofRate(RATE.with(PlanKeys.REPLICAS, 4)))).isEqualTo(each);
        assertThat(workers(Plans.of(p99(22).with(PlanKeys.REPLICAS, 4), jobs))).isEqualTo(each);
    }

    @Test
    void roundRobinEvensOutTheGaps() {
        Scenario three = p99(22).with(PlanKeys.REPLICAS, 4)
                .with(PlanKeys.WORKERS, 3)
                .with(PlanKeys.BALANCER, Balancer.ROUND_ROBIN);
        double mean = IntStream.range(0, 4)
                .mapToObj(replica -> IntStream.range(0, jobs.size() / 4)
                        .mapToObj(turn -> jobs.get(4 * turn + replica))
                        .toList())
                .flatMapToDouble(own -> Arrays.stream(Plans.responses(own, 3)))
                .average()
                .orElseThrow();
        assertThat(plan(Plans.of(three, jobs)).answer().response().meanMillis())
                .isCloseTo(1e3 * mean, withinPercentage(0.01));
    }
}
