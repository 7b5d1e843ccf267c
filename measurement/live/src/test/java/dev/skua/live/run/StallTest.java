package dev.skua.live.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.Twin;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Quiet;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.Activity;
import dev.skua.live.findings.Findings;
import dev.skua.live.host.Disturbance;
import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.WorkerPort;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StallTest {
    @Test
    void aShadowIsTheStallItsDrainAndAMargin() {
        Shadows shadows = new Shadows(2, 0.5);
        shadows.add(1000, 1100, 1);
        shadows.add(1000, 1100, 1);
        shadows.seal(Double.POSITIVE_INFINITY);
        // It reaches back 8; the backlog drains in 100; and two deviations of that are 80.
        assertThat(Stream.of(991, 993, 1279, 1281).map(shadows::covers)).containsExactly(false, true, true, false);
    }

    @Test
    void oneLateWorkerAmongManyCastsNoShadow() {
        Shadows shadows = new Shadows(64, 0.9);
        shadows.add(10, 10.5, 1);
        shadows.seal(Double.POSITIVE_INFINITY);
        assertThat(shadows.covers(10.2)).isFalse();
    }

    @Test
    void shadowsAreMergedAndNeverForgottenWhenThereAreTooMany() {
        Shadows shadows = new Shadows(1, 0.1);
        for (int stall = 0; stall < 5000; stall++) {
            shadows.add(100.0 * stall, 100.0 * stall + 1, 1);
            shadows.seal(Double.POSITIVE_INFINITY);
        }
        assertThat(IntStream.range(0, 5000).filter(stall -> !shadows.covers(100.0 * stall + 0.5)))
                .isEmpty();
        assertThat(IntStream.range(0, 4999)
                        .filter(stall -> !shadows.covers(100.0 * stall + 50))
                        .count())
                .isEqualTo(4095);
    }

    /** Feeds a collector a run of one worker in which every response is 2, but for those behind a stall of 200. */
    @Test
    void aStallShowsInTheRawMeanAndNotInTheQuietOne() {
        Scenario scenario = Scenario.STREAM.with(Keys.WORKERS, 1).with(Keys.LOAD, 0.5);
        QueueingSystem system = QueueingSystem.of(scenario);
        Collector collector = new Collector(scenario, system, LiveObserver.NONE);
        LiveRun run = new LiveRun(scenario, system, Duration.ofSeconds(10), collector);
        SampleRing ring = run.newRing();
        ring.addStall(5_000_000_000L, 5_200_000_000L);
        for (long millis = 0; millis < 10_000; millis += 2) {
            long response = 2 + (millis >= 5000 && millis < 5400 ? (5400 - millis) / 2 : 0);
            ring.addJob(0, millis * 1_000_000, millis * 1_000_000, (millis + response) * 1_000_000);
            collector.drain(run, ring, 0, 1);
        }
        collector.endPass(run, new Activity(1), List.of(), Optional.empty());
        Twin steady = (same, workers, replication, horizon, attempt, stalls, sink) ->
                IntStream.range(0, 5000).forEach(job -> sink.accept(0, 2.0 * job, 2.0 * job, 2.0 * job + 2));
        Result result = new Findings(
                        scenario,
                        system,
                        collector,
                        new Disturbance(collector.stalls.figures(Optional.empty()), Optional.empty(), List.of()),
                        steady,
                        Result.measured(EngineKind.EXACT, scenario, Optional.empty(), Estimate.ofMean(2), List.of()))
                .result();

        assertThat(result.verdict()).isEqualTo(Verdict.NOISY);
        assertThat(result.reason()).contains("stalls that could not be corrected for");
        assertThat(result.response().mean()).isGreaterThan(6);
        Quiet quiet = result.find(LiveFigures.QuietJobs.class).orElseThrow().quietResponse();
        assertThat(quiet.mean()).isEqualTo(2);
        assertThat(quiet.kept()).isBetween(0.93, 0.96);
        assertThat(result.find(LiveFigures.Twinned.class)
                        .orElseThrow()
                        .twin()
                        .quietDifference()
                        .mean())
                .isZero();
    }

    @Test
    void aLateWakeUpIsAStallAndAWaitForTheStartIsNot() throws InterruptedException {
        RunClock clock = new RunClock(Duration.ofMillis(1), Duration.ofSeconds(1), 0);
        SampleRing ring = new SampleRing(8);
        Watch watch = new Watch(clock, ring);
        clock.start();
        watch.resume();
        Thread.sleep(20);
        long woke = watch.readAfterWait(1_000_000);
        List<Long> bounds = new ArrayList<>();
        ring.drain(new SampleRing.Reader() {
            @Override
            public void job(int home, long arrivalNanos, long startNanos, long endNanos) {}

            @Override
            public void provenStall(long asleepSinceNanos, long startNanos, long endNanos) {}

            @Override
            public void part(int home, long startNanos, long endNanos) {}

            @Override
            public void stall(long startNanos, long endNanos) {
                bounds.addAll(List.of(startNanos, endNanos));
            }
        });
        assertThat(bounds).containsExactly(1_000_000L, woke);
    }

    @Test
    void aSleepersStallReachesBackAsFarAsAnotherThreadSawIt() {
        ProvenStalls proven = new ProvenStalls();
        proven.add(1, 2, 12, 15);
        proven.add(0, 10, 10, 15);
        proven.add(0, 4, 4, 5);
        HostStalls stalls = proven.of(2, false, false);
        assertThat(DoubleStream.of(4.5, 9, 10.5, 15).map(time -> stalls.resume(1, time)))
                .containsExactly(4.5, 9.0, 15.0, 15.0);
        assertThat(stalls.end(0, 3, 3)).isEqualTo(6);
        assertThat(proven.of(2, false, true).end(0, 3, 7)).isEqualTo(16);
    }

    @Test
    void aGapInThePoolsCodeCountsOnlyIfHalfOfTheThreadsShowTheSameStall() {
        ProvenStalls proven = new ProvenStalls();
        for (int witness = 1; witness <= 2; witness++) {
            proven.add(witness, 10, 10, 15);
            proven.add(witness, 30, 30, 31);
            proven.add(witness, 50, 50, 60);
        }
        proven.add(1, 70, 70, 75);
        proven.addGap(0, 9.9, 15.1);
        proven.addGap(0, 28, 33); // Far longer than the stall of the others.
        proven.addGap(3, 11, 16.5); // It goes on after the others'.
        proven.addGap(0, 54, 55); // Far shorter.
        proven.addGap(0, 70, 75); // Only one of four threads shows it.
        proven.addGap(1, 10, 15); // A proven stall is also reported as a gap.
        HostStalls stalls = proven.of(4, false, false);
        assertThat(DoubleStream.of(9.95, 12, 30.5, 54.5, 72).map(time -> stalls.resume(0, time)))
                .containsExactly(9.95, 15.0, 30.5, 54.5, 72.0);
        assertThat(stalls.total()).isEqualTo(2 * 16 + 5 + 5);
    }

    /** An arrival is due in 50 ms, and the host ends the sleep for it 5 ms late. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theStallOfALateSleepHoldsTheArrivalThatItDelayed(boolean maySpin) throws InterruptedException {
        Scenario scenario = Scenario.STREAM.with(Keys.WORKERS, 1);
        QueueingSystem system = QueueingSystem.of(scenario);
        Collector collector = new Collector(scenario, system, LiveObserver.NONE);
        LiveRun run = new LiveRun(scenario, system, Duration.ofSeconds(10), collector);
        Lane lane = run.lanes.get(0);
        new Thread(run.clock::awaitStart).start();
        run.clock.start();
        long wait = 50_000_000;
        long[] parkedAt = {0};
        lane.watch.resume();
        new Sleeper(maySpin, lane.watch, nanos -> {
                    parkedAt[0] = run.clock.now();
                    while (run.clock.now() - parkedAt[0] < wait + 5_000_000) {
                        LockSupport.parkNanos(1_000_000);
                    }
                })
                .awaitAtLeast(wait);
        collector.drain(run, lane.samples, 0, 1);
        collector.endPass(run, new Activity(1), List.of(), Optional.empty());
        HostStalls stalls = collector.hostStalls.get(0);
        double lateUntil = run.clock.units(parkedAt[0] + wait + 5_000_000);
        assertThat(stalls.count()).isOne();
        double end = stalls.resume(0, lateUntil - 1);
        assertThat(end).isGreaterThanOrEqualTo(lateUntil);
        assertThat(end - stalls.total()).isLessThan(run.clock.units(parkedAt[0] + wait - 30_000));
    }

    /** The pool takes 3 ms whenever a job lets it run. The job's own steps are at most 10 us long. */
    @Test
    void timeThatThePoolTakesInsideAJobIsNeverProvenToBeTheHosts() throws InterruptedException {
        Scenario scenario = Scenario.STREAM.with(Keys.WORKERS, 1);
        QueueingSystem system = QueueingSystem.of(scenario);
        Collector collector = new Collector(scenario, system, LiveObserver.NONE);
        LiveRun run = new LiveRun(scenario, system, Duration.ofSeconds(10), collector);
        Lane lane = run.lanes.get(0);
        long[] inPool = {0};
        WorkerPort slow = new WorkerPort() {
            @Override
            public void submit(Runnable job) {}

            @Override
            public int waitingJobs() {
                return 0;
            }

            @Override
            public long attend() {
                long start = lane.watch.read();
                LockSupport.parkNanos(3_000_000);
                inPool[0] += run.clock.now() - start;
                return ArrivalSource.NEVER;
            }
        };
        Thread worker = new Thread(() -> {
            lane.attach(slow);
            Job job = run.newJob();
            job.size = 200;
            lane.serve(job);
        });
        worker.start();
        run.clock.start();
        worker.join();
        collector.drain(run, lane.samples, 0, 1);
        collector.endPass(run, new Activity(1), List.of(), Optional.empty());
        assertThat(collector.stalls.figures(Optional.empty()).count()).isPositive();
        assertThat(collector.hostStalls.get(0).total())
                .isLessThanOrEqualTo(run.clock.units(lane.givenNanos - inPool[0]));
    }

    /** What is allocated goes with the looks and with the doublings of the run's length, and not with the jobs. */
    @Test
    void recordingTenTimesAsLongAllocatesNothingPerJob() {
        Scenario scenario = Scenario.STREAM.with(Keys.WORKERS, 1).with(Keys.MEAN_SERVICE, Duration.ofNanos(10_000));
        QueueingSystem system = QueueingSystem.of(scenario);
        Collector collector = new Collector(scenario, system, LiveObserver.NONE);
        LiveRun run = new LiveRun(scenario, system, Duration.ofHours(1), collector);
        SampleRing ring = run.newRing();
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = 0;
        for (long job = 1; job <= 10_000_000; job++) {
            ring.addJob(0, 20_000 * job, 20_000 * job, 20_000 * job + 1000 * (job % 20));
            if (job % 1000 == 0) {
                collector.drain(run, ring, 0, 1);
                collector.look(run, 20_000 * job, 0, () -> new Activity(1));
            }
            before = job == 1_000_000 ? threads.getCurrentThreadAllocatedBytes() : before;
        }
        assertThat(collector.completed()).isEqualTo(10_000_000);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(9_000_000);
    }
}
