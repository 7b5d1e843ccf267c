package dev.skua.runtime.programs;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.StealPolicy;
import dev.skua.runtime.Topology;
import dev.skua.runtime.WhenFull;
import dev.skua.runtime.programs.Generator.Program;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Runs seeded random programs on random pools. A seed fixes the program and its pools, but not the threads' timing.
 */
public final class RandomPrograms {
    static final List<StealPolicy> SHARING = List.of(
            StealPolicy.stealOne(),
            StealPolicy.stealHalf(),
            StealPolicy.hierarchical(Topology.of(new int[][] {{0}, {1}}, new int[][] {{10, 21}, {21, 10}})));
    private static final List<StealPolicy> POLICIES = Stream.concat(
                    SHARING.stream(), Stream.of(StealPolicy.threshold(3), StealPolicy.threshold(6), StealPolicy.none()))
            .toList();

    private RandomPrograms() {}

    /**
     * Runs the program of one seed, and returns a report if it goes wrong or takes longer than {@code patience}.
     *
     * @param tuner may change each pool's builder further
     */
    public static Optional<String> run(
            long seed, Duration patience, BiConsumer<Scheduler.Builder, SplittableRandom> tuner)
            throws InterruptedException {
        SplittableRandom random = new SplittableRandom(seed);
        Program program = Generator.generate(random);
        List<Scheduler> pools = new ArrayList<>();
        List<String> names = new ArrayList<>();
        StringBuilder report = new StringBuilder();
        Queue<String> faults = new ConcurrentLinkedQueue<>();
        for (int i = 0; i < program.pools(); i++) {
            int workers = 1 + random.nextInt(random.nextBoolean() ? 2 : 8);
            int policy = random.nextInt(POLICIES.size());
            names.add("seed" + seed + "-pool" + i + "-");
            Scheduler.Builder builder = Scheduler.builder()
                    .workers(workers)
                    .policy(POLICIES.get(policy))
                    .maxSpareThreads(program.maxSpares())
                    .elastic(program.elastic())
                    .name(names.get(i));
            String settings = addSettings(builder, program, random, faults);
            tuner.accept(builder, random.split());
            pools.add(builder.build());
            report.append("\npool %d: %d workers, %d spares, policy %d, elastic %b%s"
                    .formatted(i, workers, program.maxSpares(), policy, program.elastic(), settings));
        }
        Execution execution = new Execution(program, pools, names, faults);
        Thread outside = new Thread(execution::runToEnd, "seed" + seed + "-outside");
        outside.setDaemon(true);
        outside.setUncaughtExceptionHandler((thread, failure) -> faults.add(failure.toString()));
        outside.start();
        outside.join(patience.toMillis());
        if (outside.isAlive()) {
            faults.add("it hangs");
        }
        if (faults.isEmpty()) {
            return Optional.empty();
        }
        program.nodes().forEach(node -> report.append('\n').append(node));
        appendStacks(report, "seed" + seed + "-");
        return Optional.of("seed " + seed + ": " + faults + report);
    }

    /** Turns on some of the settings for services, and names them. */
    private static String addSettings(
            Scheduler.Builder builder, Program program, SplittableRandom random, Queue<String> faults) {
        String settings = "";
        if (!program.needsRunsInPlace() && random.nextInt(3) == 0) {
            builder.runInPlace(false).decorator(job -> Execution.alone(job, faults));
            settings += ", no runs in place";
        } else if (random.nextInt(3) == 0) {
            builder.decorator(job -> () -> job.run());
            settings += ", decorated";
        }
        // With two pools, a worker of one would need a spare while it waits for a place in the other.
        if (program.pools() == 1 && random.nextInt(3) == 0) {
            builder.maxWaiting(1 + random.nextInt(4)).whenFull(WhenFull.BLOCK);
            settings += ", bounded";
        }
        if (program.stops() && random.nextBoolean()) {
            builder.runDelayedAfterShutdown(false);
            settings += ", no delayed jobs after shutdown";
        }
        return settings;
    }

    private static void appendStacks(StringBuilder report, String prefix) {
        Thread.getAllStackTraces().forEach((thread, frames) -> {
            if (thread.getName().startsWith(prefix)) {
                report.append('\n').append(thread.getName()).append(' ').append(thread.getState());
                for (StackTraceElement frame : frames) {
                    report.append("\n    ").append(frame);
                }
            }
        });
    }
}
