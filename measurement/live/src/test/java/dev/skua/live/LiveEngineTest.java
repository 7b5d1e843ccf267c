package dev.skua.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.skua.experiment.Twin;
import dev.skua.experiment.doubt.SampleDoubt;
import dev.skua.experiment.result.Checks;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StealCounts;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Arrivals;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Nodes;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.StealUnit;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.live.control.Allowance;
import dev.skua.live.run.LiveObserver;
import dev.skua.simulator.streams.Simulator;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.Children;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.ServiceLaw;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Only what holds on any host, however slow or noisy. */
class LiveEngineTest {
    private static final LiveEngine ENGINE =
            new LiveEngine((system, workers, replication, horizon, attempt, stalls, sink) -> {}, LiveObserver.NONE);

    private static final Scenario SHORT = Scenario.STREAM
            .with(Keys.WORKERS, 8)
            .with(Keys.TASK, TaskKind.SLEEP)
            .with(Keys.MEAN_SERVICE, Duration.ofMillis(2))
            .with(Keys.DURATION, Duration.ofMillis(400));

    private static Result measure(Scenario scenario) throws InterruptedException {
        Result none =
                Result.refusal(EngineKind.SIMULATION, scenario, Verdict.UNSUPPORTED, SampleDoubt.Plain.TOO_FEW_JOBS);
        return ENGINE.measure(scenario, none, Allowance.of(scenario));
    }

    private static Checks checks(Result result) {
        return result.find(LiveFigures.Checked.class).orElseThrow().checks();
    }

    private static StealCounts steals(Result result) {
        return result.find(StreamFigures.Queues.class).orElseThrow().steals();
    }

    /** The twin and the long run are of workers twice as fast as the live ones, whose long-run mean is at least 2. */
    @Test
    void thePairedMeanFollowsTheLiveSystemAndNotTheSimulation() throws InterruptedException {
        Scenario scenario =
                SHORT.with(Keys.POLICY, Preset.NONE).with(Keys.LOAD, 0.5).with(Keys.DURATION, Duration.ofSeconds(2));
        Scenario fast = SlowedSystem.atSpeed(scenario, 2);
        Twin twin = (system, workers, replication, horizon, attempt, stalls, sink) ->
                new Simulator().replay(QueueingSystem.of(fast), workers, replication, horizon, attempt, stalls, sink);
        Result reference =
                Result.measured(EngineKind.EXACT, fast, Optional.empty(), Estimate.ofMean(1 / (2 - 0.5)), List.of());
        Result result = new LiveEngine(twin, LiveObserver.NONE).measure(scenario, reference, Allowance.of(scenario));
        assertThat(result.find(LiveFigures.Paired.class)
                        .orElseThrow()
                        .pairedResponse()
                        .mean())
                .isGreaterThan(1.8);
    }

    private static long scheduled(Scenario scenario) {
        QueueingSystem system = QueueingSystem.of(scenario);
        int workers = scenario.get(Keys.WORKERS);
        long jobs = 0;
        for (int worker = 0; worker < workers; worker++) {
            for (ArrivalStream stream = system.schedule(workers, 0).arrivals(worker);
                    stream.time() < 200;
                    stream.advance()) {
                jobs++;
            }
        }
        return jobs;
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "NONE, 3",
        "STEAL_ONE, 0",
        "STEAL_HALF, 3",
        "THRESHOLD, Infinity",
        "HIERARCHICAL, 3",
        "HIERARCHICAL, Infinity"
    })
    void everyScheduledJobIsServed(Preset policy, double probeRate) throws InterruptedException {
        Scenario scenario = SHORT.with(Keys.POLICY, policy).with(Keys.PROBE_RATE, probeRate);
        Result result = measure(scenario);
        assertThat(checks(result).jobsOut().value()).isEqualTo((double) scheduled(scenario));
        StealCounts steals = steals(result);
        assertThat(steals.jobsMoved() > 0).isEqualTo(policy != Preset.NONE);
        assertThat(steals.remote() > 0).isEqualTo(policy == Preset.HIERARCHICAL);
        assertThat(result.response().mean()).isGreaterThan(1);
    }

    static List<Scenario> variants() {
        Scenario family = SHORT.with(Keys.CHILDREN, new Children(List.of(1.0, 1.0, 1.0)))
                .with(Keys.STEAL_UNIT, StealUnit.CHILD)
                .with(Keys.PROBE_RATE, 2.0);
        return List.of(
                SHORT.with(Keys.GAPS, new GapLaw.Bursty(0.2, 4, 5)),
                SHORT.with(Keys.TRANSFER_DELAY, 0.5).with(Keys.TRANSFER_LAW, new ServiceLaw.Constant()),
                SHORT.with(Keys.POLICY, Preset.REBALANCE)
                        .with(Keys.REBALANCE_BY_LOAD, new LoadFactors(List.of(2.0, 0.0, 1.0))),
                SHORT.with(Keys.POLICY, Preset.PUSH),
                SHORT.with(Keys.POLICY, Preset.REBALANCE).with(Keys.TRANSFER_DELAY, 1.0),
                SHORT.with(Keys.CAPACITY, 3)
                        .with(Keys.BATCH, 2)
                        .with(Keys.LOW_WATER, 1)
                        .with(Keys.CHOICES, 2),
                family,
                family.with(Keys.TRANSFER_DELAY, 0.5).with(Keys.PUSH_RATE, 1.0),
                SHORT.with(Keys.NODES, Nodes.HOST),
                SHORT.with(Keys.ARRIVALS, Arrivals.SUBMITTER).with(Keys.PROBE_RATE, 1.0));
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("variants")
    void everyVariantMovesTasksAndLosesNone(Scenario scenario) throws InterruptedException {
        Result result = measure(scenario);
        assertThat(checks(result).jobsOut().value()).isEqualTo((double) scheduled(scenario));
        assertThat(steals(result).jobsMoved()).isPositive();
    }

    @Test
    void theOrdinarySchedulerServesASubmitterFromOneQueueWithNoSteal() throws InterruptedException {
        Scenario scenario = SHORT.with(Keys.EXECUTOR, ExecutorKind.SKUA);
        Result result = measure(scenario);
        assertThat(checks(result).jobsOut().value()).isEqualTo((double) scheduled(scenario));
        assertThat(steals(result).jobsMoved()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"FORKJOIN", "THREADPOOL"})
    void peersGetTheSameJobs(ExecutorKind executor) throws InterruptedException {
        Result result = measure(SHORT.with(Keys.EXECUTOR, executor).with(Keys.WORKERS, 2));
        assertThat(checks(result).jobsOut().value()).isEqualTo((double) scheduled(SHORT.with(Keys.WORKERS, 2)));
        assertThat(result.find(LiveFigures.Ideal.class)
                        .orElseThrow()
                        .centralQueue()
                        .mean())
                .isCloseTo(1 / (1 - 0.64), within(1e-9));
    }

    @Test
    void spawnedJobsAreServedBeforeADrainEnds() throws InterruptedException {
        Result result =
                measure(SHORT.with(Keys.LOAD, 0.0).with(Keys.INITIAL_LOAD, 10).with(Keys.SPAWN_RATE, 0.3));
        assertThat(checks(result).jobsOut().passed()).isTrue();
        assertThat(checks(result).jobsOut().value())
                .isGreaterThan(80.0
                        * result.find(StreamFigures.Drain.class).orElseThrow().replications());
    }

    /** Nobody spawns or rebalances below a load of 3, which workers with two jobs each never reach. */
    @Test
    void aFactorOfZeroStopsSpawningAndRebalancing() throws InterruptedException {
        Result result = measure(SHORT.with(Keys.LOAD, 0.0)
                .with(Keys.INITIAL_LOAD, 2)
                .with(Keys.POLICY, Preset.REBALANCE)
                .with(Keys.REBALANCE_BY_LOAD, new LoadFactors(List.of(0.0, 0.0, 0.0, 9.0)))
                .with(Keys.SPAWN_RATE, 1.0)
                .with(Keys.SPAWN_BY_LOAD, new LoadFactors(List.of(0.0, 0.0, 9.0, 0.0))));
        assertThat(checks(result).jobsOut().value())
                .isEqualTo(16.0
                        * result.find(StreamFigures.Drain.class).orElseThrow().replications());
        assertThat(steals(result).jobsMoved()).isZero();
    }

    @Test
    void aSubmitterCannotGiveWorkersTheirOwnGaps() throws InterruptedException {
        Scenario bursty = SHORT.with(Keys.GAPS, new GapLaw.Bursty(0.2, 4, 5))
                .with(Keys.ARRIVALS, Arrivals.SUBMITTER)
                .with(Keys.POLICY, Preset.NONE);
        assertThat(LiveEngine.refusal(bursty).orElseThrow().reason()).contains("its own stream of jobs");
    }

    /** Whoever went idle last would be of the other node half the time. */
    @Test
    void anEagerWorkerCallsAThiefOfItsOwnNode() throws InterruptedException {
        Result result = measure(SHORT.with(Keys.WORKERS, 32)
                .with(Keys.NODES, new Nodes(2))
                .with(Keys.LOAD, 0.2)
                .with(Keys.MEAN_SERVICE, Duration.ofMillis(10))
                .with(Keys.DURATION, Duration.ofSeconds(1))
                .with(Keys.PROBE_RATE, Double.POSITIVE_INFINITY));
        StealCounts steals = steals(result);
        assertThat(steals.remote()).isLessThan(steals.succeeded() / 3);
    }

    @Test
    void memoryTasksAreServed() throws InterruptedException {
        Scenario scenario = SHORT.with(Keys.WORKERS, 1).with(Keys.TASK, TaskKind.MEMORY);
        assertThat(checks(measure(scenario)).jobsOut().value()).isEqualTo((double) scheduled(scenario));
    }

    @Test
    void aSpinningJobGetsAtLeastItsServiceTime() throws InterruptedException {
        Result result = measure(SHORT.with(Keys.WORKERS, 1).with(Keys.TASK, TaskKind.SPIN));
        assertThat(checks(result).serviceGiven().value()).isGreaterThanOrEqualTo(1);
    }
}
