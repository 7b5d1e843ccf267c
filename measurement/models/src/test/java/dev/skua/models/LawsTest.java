package dev.skua.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Cluster;
import dev.skua.experiment.scenario.Clusters;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.StealUnit;
import dev.skua.models.numerics.AbsorbingChain;
import dev.skua.models.numerics.Vectors;
import dev.skua.workloads.Children;
import dev.skua.workloads.ServiceLaw;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LawsTest {
    private static final Children FAMILY = new Children(List.of(5.0, 4.0, 3.0, 2.0, 1.0));

    private static FixedPoint solve(Scenario scenario) {
        return FixedPoint.of(QueueingSystem.of(scenario));
    }

    @Property(seed = "8", tries = 40)
    void workIsConservedAndOneJobsMeanIsLittles(@ForAll long seed) {
        FixedPoint point = solve(RandomScenarios.wholeJobs(seed));
        assertThat(point.mean(state -> state.load() > 0 ? 1 : 0))
                .isCloseTo(point.model.throughput(point.occupancy), within(1e-8));

        TaggedJob job = new TaggedJob(point);
        Map<TaggedJob.Place, Double> arrivals = job.arrivals(group -> true);
        AbsorbingChain<TaggedJob.Place> chain = job.chainFrom(arrivals.keySet());
        assertThat(Vectors.dot(chain.start(arrivals), chain.meanTimes()))
                .isCloseTo(new MeanField(point).meanResponse(), withinPercentage(1e-3));
    }

    @Property(seed = "9", tries = 30)
    void theQbdAgreesWithThePopulationModel(
            @ForAll @IntRange(min = 5, max = 90) int load,
            @ForAll @DoubleRange(max = 20) double rate,
            @ForAll StealUnit unit) {
        Stages stages = Stages.fitted(QueueingSystem.of(Scenario.STREAM
                .with(Keys.POLICY, Preset.STEAL_ONE)
                .with(Keys.ON_EMPTY, false)
                .with(Keys.LOAD, load / 100.0)
                .with(Keys.PROBE_RATE, rate)
                .with(Keys.CHILDREN, FAMILY)
                .with(Keys.CHILD_MEAN, 0.5)
                .with(Keys.STEAL_UNIT, unit)));
        assertThat(Qbd.covers(stages)).isTrue();
        assertThat(FixedPoint.byQbd(stages).mean(WorkerState::load))
                .isCloseTo(FixedPoint.byContinuation(stages).mean(WorkerState::load), withinPercentage(1e-4));
    }

    static List<Arguments> secondMoments() {
        return List.of(
                Arguments.of(new ServiceLaw.Erlang(5), 1.2),
                Arguments.of(new ServiceLaw.Hyperexponential(5), 6),
                Arguments.of(new ServiceLaw.Lognormal(3), 4),
                Arguments.of(new ServiceLaw.Lognormal(0.3), 1.3),
                Arguments.of(new ServiceLaw.Pareto(2.2), 1 + 1 / 0.44),
                Arguments.of(new ServiceLaw.Constant(), 1.025));
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("secondMoments")
    void withoutStealingTheMeanIsPollaczekAndKhinchines(ServiceLaw law, double secondMoment) {
        Result result = Predictions.of(Scenario.STREAM
                        .with(Keys.POLICY, Preset.NONE)
                        .with(Keys.LOAD, 0.5)
                        .with(Keys.SERVICE, law))
                .get(0);
        assertThat(result.response().mean()).isCloseTo(1 + secondMoment / 2, withinPercentage(1e-4));
        assertThat(result.find(ModelFigures.Approximation.class).isPresent())
                .isEqualTo(!(law instanceof ServiceLaw.Erlang || law instanceof ServiceLaw.Hyperexponential));
    }

    @Test
    void aBoundedQueueLosesWhatMm1kDoes() {
        Result result = Predictions.of(Scenario.STREAM
                        .with(Keys.POLICY, Preset.NONE)
                        .with(Keys.LOAD, 2.0)
                        .with(Keys.CAPACITY, 3))
                .get(0);
        assertThat(result.find(StreamFigures.Queues.class).orElseThrow().dropShare())
                .isCloseTo(8 / 15.0, within(1e-9));
    }

    @Test
    void withoutStealingTheResponseIsExponential() {
        Result result =
                Predictions.of(Scenario.STREAM.with(Keys.POLICY, Preset.NONE)).get(0);
        assertThat(result.response().p999()).isCloseTo(5 * Math.log(1000), withinPercentage(0.01));
        assertThat(result.find(StreamFigures.Wait.class).orElseThrow().time().p50())
                .isCloseTo(5 * Math.log(1.6), withinPercentage(0.01));
        assertThat(result.find(StreamFigures.Queues.class)
                        .orElseThrow()
                        .queueLength()
                        .tailRatio())
                .isCloseTo(0.8, within(1e-6));
    }

    @Test
    void eagerChildStealingRunsAllPartsAtOnce() {
        Scenario scenario = Scenario.STREAM
                .with(Keys.POLICY, Preset.STEAL_ONE)
                .with(Keys.PROBE_RATE, Double.POSITIVE_INFINITY)
                .with(Keys.CHILDREN, new Children(List.of(0.0, 0.0, 1.0)))
                .with(Keys.STEAL_UNIT, StealUnit.CHILD);
        Estimate service = Predictions.of(scenario)
                .get(0)
                .find(ModelFigures.Service.class)
                .orElseThrow()
                .service();
        // The longest of three exponential times.
        assertThat(service.mean()).isCloseTo(11 / 6.0, within(1e-5));
        assertThat(service.p50()).isCloseTo(-Math.log(1 - Math.cbrt(0.5)), within(1e-4));
    }

    @Test
    void aClusterThatThievesCannotRelieveIsOverloaded() {
        Clusters clusters = new Clusters(List.of(
                new Cluster("light", null, 0.1, 1, null, null), new Cluster("heavy", null, 1.5, 1, null, null)));
        Scenario slow = Scenario.STREAM
                .with(Keys.POLICY, Preset.STEAL_ONE)
                .with(Keys.ON_EMPTY, false)
                .with(Keys.CLUSTER, clusters);
        assertThat(Predictions.of(slow.with(Keys.PROBE_RATE, 1.0)).get(0).reason())
                .contains("'heavy'", "without bound");
        assertThat(Predictions.of(slow.with(Keys.PROBE_RATE, 10.0)).get(0).verdict())
                .isEqualTo(Verdict.OK);
    }

    @Test
    void aTrajectoryEndsAtTheFixedPoint() {
        Scenario scenario =
                Scenario.STREAM.with(Keys.INITIAL_LOAD, 10).with(Keys.LOAD, 0.5).with(Keys.CHOICES, 2);
        List<ModelFigures.Course.Point> course = new Trajectory(QueueingSystem.of(scenario)).until(100);
        // While every worker is busy, the load falls at the difference of the rates.
        assertThat(course.get(1).jobs()).isCloseTo(9.5, within(1e-4));
        assertThat(course.get(100).jobs()).isCloseTo(solve(scenario).mean(WorkerState::jobs), within(1e-4));
    }

    @Test
    void aDrainWithoutStealingIsASumOfServiceTimes() {
        Scenario drain = Scenario.STREAM
                .with(Keys.POLICY, Preset.NONE)
                .with(Keys.LOAD, 0.0)
                .with(Keys.WORKERS, 4);
        assertThat(Predictions.of(drain.with(Keys.INITIAL_LOAD, 9))
                        .get(0)
                        .response()
                        .mean())
                .isCloseTo(5, withinPercentage(0.05));
        Result single = Predictions.of(drain.with(Keys.INITIAL_LOAD, 1)).get(0);
        assertThat(single.find(StreamFigures.Drain.class)
                        .orElseThrow()
                        .drainTime()
                        .mean())
                .isCloseTo(25 / 12.0, withinPercentage(0.05));
        assertThat(single.find(StreamFigures.Drain.class).orElseThrow().nearlyIdleTime())
                .isCloseTo(Math.log(100), withinPercentage(0.05));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, 3})
    void pushAndPullAreEqualAtTheCrossover(double budget) {
        Scenario pull = Scenario.STREAM
                .with(Keys.POLICY, Preset.STEAL_ONE)
                .with(Keys.ON_EMPTY, false)
                .with(Keys.PROBE_BUDGET, budget)
                .with(Keys.LOAD, ProbeBudget.pullOvertakesPushAt(budget));
        Result pushed = Predictions.of(ProbeBudget.resolve(pull.with(Keys.POLICY, Preset.PUSH)))
                .get(0);
        assertThat(pushed.response().mean())
                .isCloseTo(ClosedFormTest.response(ProbeBudget.resolve(pull)), withinPercentage(1e-4));
        assertThat(pushed.find(StreamFigures.Queues.class).orElseThrow().probes())
                .isCloseTo(budget, withinPercentage(1e-4));
    }
}
