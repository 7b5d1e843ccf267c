package dev.skua.runtime.programs;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.StealPolicy;
import dev.skua.runtime.Topology;
import dev.skua.runtime.programs.Generator.Program;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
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
            tuner.accept(builder, random.split());
            pools.add(builder.build());
            report.append("\npool %d: %d workers, %d spares, policy %d, elastic %b"
                    .formatted(i, workers, program.maxSpares(), policy, program.elastic()));
        }
        Execution execution = new Execution(program, pools, names);
        Thread outside = new Thread(execution::runToEnd, "seed" + seed + "-outside");
        outside.setDaemon(true);
        outside.setUncaughtExceptionHandler((thread, failure) -> execution.faults.add(failure.toString()));
        outside.start();
        outside.join(patience.toMillis());
        if (outside.isAlive()) {
            execution.faults.add("it hangs");
        }
        if (execution.faults.isEmpty()) {
            return Optional.empty();
        }
        program.nodes().forEach(node -> report.append('\n').append(node));
        appendStacks(report, "seed" + seed + "-");
        return Optional.of("seed " + seed + ": " + execution.faults + report);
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
