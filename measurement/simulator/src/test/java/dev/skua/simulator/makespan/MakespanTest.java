package dev.skua.simulator.makespan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.makespan.Platform;
import dev.skua.experiment.result.Timeline;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.graphs.TaskGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MakespanTest {
    @SuppressWarnings("EnumOrdinal") // Any value will do.
    private static Scenario platform(SplittableRandom random) {
        int clusters = random.nextInt(1, 6);
        return MakespanKeys.DEFAULTS
                .with(Keys.WORKERS, clusters + random.nextInt(12))
                .with(MakespanKeys.CLUSTERS, clusters)
                .with(MakespanKeys.LATENCY, 1.0 + random.nextInt(20))
                .with(MakespanKeys.TOPOLOGY, MakespanKeys.Network.values()[random.nextInt(4)])
                .with(MakespanKeys.VICTIMS, MakespanKeys.Victim.values()[clusters == 1 ? 0 : random.nextInt(4)])
                .with(MakespanKeys.TRANSFERS, MakespanKeys.Transfers.values()[random.nextInt(2)]);
    }

    /** Checks what holds of any schedule, and returns its spans. */
    private static List<Timeline.Span> run(Scenario scenario, Application application) {
        Timeline timeline = new Timeline();
        int workers = scenario.get(Keys.WORKERS);
        MakespanRun.Outcome outcome = new MakespanRun(scenario, application, new Platform(scenario), 0, timeline).run();
        Timeline.Log log = timeline.log(workers, "");
        Map<Integer, Timeline.Span> byTask =
                log.spans().stream().collect(Collectors.toMap(Timeline.Span::task, span -> span));
        assertThat(log.edges())
                .allMatch(edge -> byTask.get(edge.parent()).end()
                        <= byTask.get(edge.child()).start());
        double[] freeAt = new double[workers];
        for (Timeline.Span span : log.spans()) {
            assertThat(span.start()).isGreaterThanOrEqualTo(freeAt[span.worker()]);
            freeAt[span.worker()] = span.end();
        }
        assertThat(outcome.makespan())
                .isGreaterThanOrEqualTo(application.lowerBound(workers))
                .isEqualTo(Arrays.stream(freeAt).max().orElseThrow());
        assertThat(outcome.requests() - outcome.failures())
                .isEqualTo(log.steals().size());
        assertThat(workers * (outcome.makespan() - outcome.idleTime())).isCloseTo(worked(log.spans()), within(1e-6));
        return log.spans();
    }

    private static double worked(List<Timeline.Span> spans) {
        return spans.stream().mapToDouble(span -> span.end() - span.start()).sum();
    }

    @Property(seed = "10", tries = 200)
    void eachTaskOfARandomGraphRunsOnceAfterItsParents(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        TaskGraph.Builder builder = new TaskGraph.Builder();
        int tasks = random.nextInt(1, 150);
        for (int task = 0; task < tasks; task++) {
            builder.add(random.nextInt(4) * random.nextInt(100));
            for (int parents = task == 0 ? 0 : random.nextInt(4); parents > 0; parents--) {
                builder.link(random.nextInt(task), task);
            }
        }
        TaskGraph graph = builder.build(Integer::toString);
        assertThat(run(platform(random), Application.of(graph)))
                .hasSize(tasks)
                .allMatch(span -> span.end() - span.start() == graph.cost(span.task()));
    }

    @Property(seed = "11", tries = 200)
    void splittingNeitherMakesNorLosesWork(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Scenario scenario = platform(random).with(MakespanKeys.REMOTE_SHARE, 0.7);
        double work = random.nextInt(1, 50_000);
        assertThat(worked(run(scenario, new Application(work, null, -1)))).isEqualTo(work);
        assertThat(worked(run(scenario, new Application(work, null, 0.01)))).isGreaterThanOrEqualTo(work);
    }

    @Test
    void aRequestAndItsAnswerEachTakeOneLatency() {
        // The thief asks at 0; at 10 it is given half of 990, which it starts at 20.
        Scenario two = MakespanKeys.DEFAULTS.with(Keys.WORKERS, 2).with(MakespanKeys.LATENCY, 10.0);
        assertThat(run(two, new Application(1000, null, -1))).contains(new Timeline.Span(1, 20, 515, 2));
        assertThat(run(two, new Application(1000, null, 0.1))).contains(new Timeline.Span(1, 515, 614, 3));
        assertThat(run(two.with(MakespanKeys.STEAL_THRESHOLD, 1000.0), new Application(1000, null, -1)))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"MESH, 100", "RING, 400", "STAR, 200", "GRID, 300"})
    void latencyGoesByHops(MakespanKeys.Network network, double fromSecondToLast) {
        Platform platform = new Platform(MakespanKeys.DEFAULTS
                .with(Keys.WORKERS, 18)
                .with(MakespanKeys.CLUSTERS, 9)
                .with(MakespanKeys.LATENCY, 100.0)
                .with(MakespanKeys.TOPOLOGY, network));
        assertThat(platform.latency(2, 13)).isEqualTo(fromSecondToLast);
        assertThat(platform.latency(2, 3)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"UNIFORM, 0, 0.5714", "FIXED, 7, 0.05", "ESCALATE, 9, 0", "ESCALATE, 10, 1", "RISING, 6, 0.3"})
    void victimsAreAbroadAsOftenAsTheStrategySays(MakespanKeys.Victim strategy, int misses, double share) {
        Platform platform = new Platform(MakespanKeys.DEFAULTS
                .with(Keys.WORKERS, 8)
                .with(MakespanKeys.CLUSTERS, 2)
                .with(MakespanKeys.VICTIMS, strategy));
        SplittableRandom random = new SplittableRandom(1);
        assertThat(IntStream.range(0, 100_000)
                                .filter(i -> platform.isRemote(5, platform.victim(5, misses, random)))
                                .count()
                        / 1e5)
                .isCloseTo(share, within(0.005));
    }

    @Test
    void aChainOfAMillionTasksNeedsNoStack() {
        TaskGraph.Builder chain = new TaskGraph.Builder();
        chain.add(1000);
        IntStream.range(1, 1_000_000).forEach(task -> chain.link(task - 1, chain.add(1000)));
        Scenario scenario = MakespanKeys.DEFAULTS.with(Keys.WORKERS, 2);
        MakespanRun.Outcome outcome = new MakespanRun(
                        scenario, Application.of(chain.build(Integer::toString)), new Platform(scenario), 0, null)
                .run();
        assertThat(outcome.makespan()).isEqualTo(1e9);
        assertThat(outcome.failures()).isEqualTo(500_000_000);
    }
}
