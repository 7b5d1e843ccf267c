package dev.skua.planner;

import static dev.skua.planner.Plans.codes;
import static dev.skua.planner.Plans.memoryless;
import static dev.skua.planner.Plans.p99;
import static dev.skua.planner.Plans.plan;
import static dev.skua.planner.Plans.workers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.Plans.Job;
import dev.skua.planner.question.GrowthKind;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.PoolKind;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Stages;
import dev.skua.workloads.Trace;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Limits behind the pool. Jobs that hold a connection throughout are one queue in front of the connections. */
class LimitsTest {
    private static final Recording.Server TOMCAT = new Recording.Server(PoolKind.TOMCAT, 0, 0, false);

    /** They need 6 connections on average. */
    private static final List<Job> JOBS = memoryless(8000, 600, 0.01, 1);

    private static void holdThroughout(Stages.Builder stages, Job job) {
        stages.addFor(Stages.Kind.ACQUIRE, 0).add(Stages.Kind.WAIT, job.size()).addFor(Stages.Kind.RELEASE, 0);
    }

    /** A recording on 200 threads, in which the jobs queued for the connections alone. */
    private static Trace recorded(
            Recording.Server server, int connections, BiConsumer<Stages.Builder, Job> work, Recording.Limit... others) {
        Stages.Builder stages = new Stages.Builder();
        JOBS.forEach(job -> {
            work.accept(stages, job);
            stages.endJob();
        });
        double[] times = JOBS.stream().mapToDouble(Job::time).toArray();
        double[] zeros = new double[JOBS.size()];
        int[] replicas = new int[JOBS.size()];
        Recording.Work dependencies = new Recording.Work(
                stages.build(),
                times,
                zeros,
                replicas,
                Stream.concat(Stream.of(new Recording.Limit("db", PoolKind.HIKARI, connections)), Stream.of(others))
                        .toList(),
                false);
        double[] responses = Plans.responses(JOBS, connections);
        return Plans.trace(
                JOBS,
                false,
                new Recording("http", 200, null, times, zeros, responses, null, replicas, server, dependencies));
    }

    private static Result planned(Scenario scenario, int connections) {
        return Plans.of(scenario, recorded(TOMCAT, connections, LimitsTest::holdThroughout));
    }

    private static double meanMillis(int servers) {
        return 1e3 * Arrays.stream(Plans.responses(JOBS, servers)).average().orElseThrow();
    }

    private static double p99Millis(int servers) {
        return 1e3 * Arrays.stream(Plans.responses(JOBS, servers)).sorted().toArray()[JOBS.size() * 99 / 100];
    }

    @Test
    void theAnswerIsForTheLimitsAsTheyAreOrAsGiven() {
        Scenario ample = p99(500).with(PlanKeys.WORKERS, 100);
        PlanFigures.Plan asRecorded = plan(planned(ample, 7));
        PlanFigures.Plan whatIf = plan(planned(ample.with(PlanKeys.LIMIT, "db=30"), 7));

        assertThat(asRecorded.answer().response().meanMillis()).isCloseTo(meanMillis(7), withinPercentage(0.1));
        assertThat(asRecorded.limits().get(0).binds()).isTrue();
        assertThat(asRecorded.limits().get(0).load()).isCloseTo(6.0 / 7, withinPercentage(3));
        assertThat(whatIf.answer().response().meanMillis()).isCloseTo(meanMillis(30), withinPercentage(0.1));
        assertThat(whatIf.limits().get(0).binds()).isFalse();
    }

    @Test
    void whereNoNumberOfThreadsHelpsTheAdviceHasMoreConnections() {
        Result result = planned(p99(60).with(PlanKeys.GROWTH, 2.0), 8);

        assertThat(result.verdict()).isEqualTo(Verdict.UNREACHABLE);
        assertThat(result.doubt().text()).contains("'db'", "8 connections", "maximumPoolSize");
        PlanFigures.Plan plan = plan(result);
        int least = Plans.byReplay(
                JOBS.stream().map(job -> new Job(job.time() / 2, job.size())).toList(), 60);
        assertThat(plan.limits().get(0).binds()).isTrue();
        assertThat(plan.limits().get(0).advisedSize()).isBetween(least, least + 2);
        assertThat(plan.withAdvisedLimits().workers()).isBetween(least, least + 3);
        assertThat(plan.withAdvisedLimits().response().p99Millis()).isLessThanOrEqualTo(60);
        assertThat(plan.answer().meetsGoal()).isFalse();
    }

    @Test
    void adviceWithMoreConnectionsHasTheDoubtsOfAPlanThatIsMadeWithThem() {
        for (double growth : List.of(2.0, 3.0)) {
            Scenario question = p99(60).with(PlanKeys.GROWTH, growth).with(PlanKeys.TO, Duration.ofMillis(300));
            Result raised = planned(question, 7);
            int connections = plan(raised).limits().get(0).advisedSize();
            Result given = planned(question.with(PlanKeys.LIMIT, "db=" + connections), 7);

            assertThat(codes(raised)).first().isEqualTo("limit-binds");
            assertThat(codes(given)).contains("too-few-traced-jobs");
            assertThat(codes(raised)).containsAll(codes(given));
            assertThat(plan(raised).growthWorkers()).isEqualTo(plan(given).growthWorkers());
        }
    }

    @Test
    void adviceWithMoreConnectionsHasNoDoubtThatComesFromTheOldOnes() {
        Scenario nearlyFull = p99(60).with(PlanKeys.GROWTH, 1.14).with(PlanKeys.GROWTH_BY, GrowthKind.SPEED);

        assertThat(codes(planned(nearlyFull.with(PlanKeys.P99, Duration.ofSeconds(5)), 7)))
                .contains("trace-too-short");
        assertThat(codes(planned(nearlyFull, 7))).contains("limit-binds").doesNotContain("trace-too-short");
    }

    @Test
    void aGoalThatTheConnectionsMeetOnlyByLuckGetsMoreOfThem() {
        Result result = planned(p99(1.01 * p99Millis(7)), 7);

        assertThat(result.verdict()).isEqualTo(Verdict.UNREACHABLE);
        assertThat(result.doubt().text()).contains("reliably", "7 connections");
        assertThat(plan(result).limits().get(0).advisedSize()).isGreaterThan(7);
        assertThat(plan(result).withAdvisedLimits().workers()).isEqualTo(workers(result));
    }

    @Test
    void aGoalThatTheRunTimesMeetOnlyByLuckIsNotBlamedOnALimit() {
        Result result = planned(p99(1.005 * p99Millis(50)), 50);

        assertThat(codes(result)).contains("may-be-out-of-reach").doesNotContain("limit-binds");
        assertThat(plan(result).withAdvisedLimits().workers()).isEqualTo(workers(result));
    }

    @Test
    void aLimitThatIsTooLargeIsAdvisedDown() {
        Result result = planned(p99(60), 50);

        assertThat(result.verdict()).isEqualTo(Verdict.OK);
        assertThat(plan(result).limits().get(0).advisedSize()).isBetween(Plans.byReplay(JOBS, 60), workers(result));
    }

    @Test
    void aGoalThatTheRunTimesMissIsNotBlamedOnALimit() {
        assertThat(codes(planned(p99(5), 7))).first().isEqualTo("run-times-miss-goal");
    }

    @Test
    void jobsThatDeadlockOnTheirSecondConnectionEndAndMissTheGoal() {
        Trace nested = recorded(
                TOMCAT,
                30,
                (stages, job) -> stages.addFor(Stages.Kind.ACQUIRE, 0)
                        .add(Stages.Kind.WAIT, job.size() / 2)
                        .addFor(Stages.Kind.ACQUIRE, 0)
                        .add(Stages.Kind.WAIT, job.size() / 2)
                        .addFor(Stages.Kind.RELEASE, 0)
                        .addFor(Stages.Kind.RELEASE, 0));

        PlanFigures.Plan plan =
                plan(Plans.of(p99(100).with(PlanKeys.WORKERS, 50).with(PlanKeys.LIMIT, "db=12"), nested));

        assertThat(plan.answer().meetsGoal()).isFalse();
        assertThat(plan.advisedWorkers())
                .as("fewer threads than connections cannot deadlock")
                .isLessThan(12);
    }

    @Test
    void aDeadlockThatTheReplayNeverMeetsStillDecidesTheAdvice() {
        Trace nested = recorded(TOMCAT, 30, (stages, job) -> {
            stages.addFor(Stages.Kind.ACQUIRE, 0);
            if (job.equals(JOBS.get(0))) {
                holdThroughout(stages, job);
            }
            stages.add(Stages.Kind.WAIT, job.size()).addFor(Stages.Kind.RELEASE, 0);
        });

        PlanFigures.Plan advice = plan(Plans.of(p99(100), nested));
        assertThat(advice.limits().get(0).advisedSize())
                .isEqualTo(advice.withAdvisedLimits().workers() + 1);
        assertThat(codes(Plans.of(p99(100).with(PlanKeys.WORKERS, 30), nested)))
                .first()
                .isEqualTo("may-deadlock");
    }

    @Test
    void ofTwoLimitsThatJobsTakeInBothOrdersTheThreadsAreAdvisedNeverToRunOut() {
        Trace crossed = recorded(
                TOMCAT,
                30,
                (stages, job) -> {
                    int first = job.equals(JOBS.get(0)) ? 1 : 0;
                    stages.addFor(Stages.Kind.ACQUIRE, first)
                            .add(Stages.Kind.WAIT, 0.9 * job.size())
                            .addFor(Stages.Kind.ACQUIRE, 1 - first)
                            .add(Stages.Kind.WAIT, 0.1 * job.size())
                            .addFor(Stages.Kind.RELEASE, 0)
                            .addFor(Stages.Kind.RELEASE, 1);
                },
                new Recording.Limit("back", PoolKind.THREADPOOL, 30));

        PlanFigures.Plan advice = plan(Plans.of(p99(100), crossed));

        assertThat(advice.limits().get(1).advisedSize())
                .isEqualTo(advice.withAdvisedLimits().workers());
        assertThat(codes(Plans.of(p99(100).with(PlanKeys.WORKERS, 31), crossed)))
                .contains("may-deadlock");
    }

    @Test
    void jettysOwnThreadsCountTowardsItsSize() {
        Trace jetty = recorded(new Recording.Server(PoolKind.JETTY, 3, 0, true), 50, LimitsTest::holdThroughout);

        assertThat(plan(Plans.of(p99(60), jetty)).replayWorkers()).isEqualTo(3 + Plans.byReplay(JOBS, 60));
        assertThatThrownBy(() -> Plans.of(p99(60).with(PlanKeys.WORKERS, 3), jetty))
                .hasMessageContaining("fewer than 4 threads");
    }

    @Test
    void jettysReservedThreadsLetNewRequestsPassTheQueue() {
        Scenario tight = p99(500).with(PlanKeys.WORKERS, 10);
        PlanFigures.Size fair = plan(Plans.of(
                        tight,
                        recorded(new Recording.Server(PoolKind.JETTY, 2, 0, true), 50, LimitsTest::holdThroughout)))
                .answer();
        PlanFigures.Size unfair = plan(Plans.of(
                        tight,
                        recorded(new Recording.Server(PoolKind.JETTY, 2, 2, true), 50, LimitsTest::holdThroughout)))
                .answer();

        assertThat(fair.response().meanMillis()).isCloseTo(meanMillis(8), withinPercentage(0.1));
        assertThat(unfair.response().p99Millis()).isGreaterThan(fair.response().p99Millis());
    }

    @Test
    void aBadLimitIsRefused() {
        for (String bad : List.of("db", "db=0", "db=1.5", "=3", "db=3,")) {
            assertThatThrownBy(() -> planned(p99(60).with(PlanKeys.LIMIT, bad), 8))
                    .hasMessageContaining("NAME=N");
        }
    }
}
