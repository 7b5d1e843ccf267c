package dev.skua.simulator.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.events.EventTree;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Cluster;
import dev.skua.experiment.scenario.Clusters;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Nodes;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.StealUnit;
import dev.skua.workloads.Children;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {
    private static Result simulate(Scenario scenario) throws InterruptedException {
        return new Simulator().answer(scenario).get(0);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void eagerStealingIsOneCentralQueue(int nodes) throws InterruptedException {
        Scenario eager = Scenario.STREAM
                .with(Keys.WORKERS, 2)
                .with(Keys.PROBE_RATE, Double.POSITIVE_INFINITY)
                .with(Keys.NODES, new Nodes(nodes));
        assertThat(simulate(eager).response().mean()).isCloseTo(1 / (1 - 0.8 * 0.8), withinPercentage(2));
    }

    @Test
    void withoutStealingResponsesAreExponential() throws InterruptedException {
        Result result = simulate(Scenario.STREAM
                .with(Keys.WORKERS, 4)
                .with(Keys.POLICY, Preset.NONE)
                .with(Keys.LOAD, 0.5));
        assertThat(result.verdict()).isEqualTo(Verdict.OK);
        assertThat(result.response().halfWidth())
                .isLessThanOrEqualTo(0.01 * result.response().mean());
        assertThat(result.response().p50()).isCloseTo(2 * Math.log(2), withinPercentage(2));
        assertThat(result.response().p99()).isCloseTo(2 * Math.log(100), withinPercentage(3));
    }

    @Test
    void theSeedFixesTheResult() throws InterruptedException {
        Scenario scenario = Scenario.STREAM.with(Keys.WORKERS, 8).with(Keys.PRECISION, 0.05);
        assertThat(simulate(scenario).response())
                .isEqualTo(simulate(scenario).response())
                .isNotEqualTo(simulate(scenario.with(Keys.SEED, 2L)).response());
    }

    @Tag("long")
    @Test
    void theNumberOfThreadsDoesNotChangeTheResult() throws InterruptedException {
        Scenario steady =
                Scenario.STREAM.with(Keys.WORKERS, 8).with(Keys.PRECISION, 0.03).with(Keys.NODES, new Nodes(2));
        for (Scenario scenario : List.of(steady, steady.with(Keys.LOAD, 0.0).with(Keys.INITIAL_LOAD, 5))) {
            assertThat(new Simulator(1).answer(scenario)).isEqualTo(new Simulator(5).answer(scenario));
        }
    }

    @Test
    void noEventAllocates() {
        Scenario busy = Scenario.STREAM
                .with(Keys.CHILDREN, new Children(List.of(1.0, 1.0, 1.0)))
                .with(Keys.STEAL_UNIT, StealUnit.CHILD)
                .with(Keys.PUSH_RATE, 1.0)
                .with(Keys.TRANSFER_DELAY, 0.5)
                .with(Keys.NODES, new Nodes(2))
                .with(Keys.CHOICES, 2)
                .with(Keys.CAPACITY, 20);
        long[] jobs = {0};
        StreamSimulation simulation =
                new StreamSimulation(QueueingSystem.of(busy), 16, 0, (home, arrival, start, end) -> jobs[0]++);
        simulation.advanceTo(20_000);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        simulation.advanceTo(100_000);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(jobs[0] / 20);
    }

    @Test
    void aClusterThatThievesCannotRelieveIsFoundOverloaded() throws InterruptedException {
        Clusters clusters = new Clusters(List.of(
                new Cluster("light", null, 0.1, 1, null, null), new Cluster("heavy", null, 1.5, 1, null, null)));
        Result result = simulate(Scenario.STREAM
                .with(Keys.WORKERS, 16)
                .with(Keys.POLICY, Preset.STEAL_ONE)
                .with(Keys.CLUSTER, clusters)
                .with(Keys.DURATION, Duration.ofHours(1)));
        assertThat(result.reason()).contains("in step with time");
    }

    @Test
    void aRunThatIsCutShortSaysSo() throws InterruptedException {
        Result result = simulate(Scenario.STREAM.with(Keys.PRECISION, 1e-6).with(Keys.DURATION, Duration.ofMillis(50)));
        assertThat(result.verdict()).isEqualTo(Verdict.IMPRECISE);
    }

    @Property(seed = "5", tries = 200)
    void theEventTreeFindsTheEarliestTimer(@ForAll @IntRange(min = 1, max = 40) int timers, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        EventTree tree = new EventTree(timers);
        double[] times = new double[timers];
        Arrays.fill(times, Double.POSITIVE_INFINITY);
        for (int step = 0; step < 100; step++) {
            int timer = random.nextInt(timers);
            times[timer] = random.nextInt(20);
            tree.set(timer, times[timer]);
            assertThat(times[tree.first()])
                    .isEqualTo(tree.firstTime())
                    .isEqualTo(Arrays.stream(times).min().orElseThrow());
        }
    }
}
