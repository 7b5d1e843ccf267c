package dev.skua.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs a set of benchmarks in one JMH run, saves JMH's JSON, and prints the ratios. */
public final class Benchmarks {
    /** Short iterations, so that a freeze of the host spoils few of them, and the median none. */
    private static final int ITERATION_MILLIS = 100;

    private Benchmarks() {}

    public static void main(String[] arguments) throws CommandLineOptionException, RunnerException, IOException {
        String command = arguments.length == 0 ? "quick" : arguments[0];
        if (command.equals("report") && arguments.length == 2) {
            System.out.print(Ratios.table(Path.of(arguments[1])));
        } else if (List.of("quick", "long", "engines").contains(command)) {
            CommandLineOptions given =
                    new CommandLineOptions(Arrays.stream(arguments).skip(1).toArray(String[]::new));
            Path file = Path.of(given.getResult().orElse("skua-runs/jmh-" + System.currentTimeMillis() + ".json"));
            Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
            ChainedOptionsBuilder options = options(given, command.equals("long"));
            if (!command.equals("engines")) {
                options.exclude(Engines.class.getName());
            } else if (given.getIncludes().isEmpty()) {
                options.include(Engines.class.getName());
            }
            new Runner(options.result(file.toString()).build()).run();
            System.out.print(System.lineSeparator() + Ratios.table(file));
        } else {
            System.err.println("usage: run quick|long|engines [JMH options], or run report FILE");
            System.exit(2);
        }
    }

    private static ChainedOptionsBuilder options(CommandLineOptions given, boolean thorough) {
        TimeValue iteration = TimeValue.milliseconds(thorough ? 3 * ITERATION_MILLIS : ITERATION_MILLIS);
        ChainedOptionsBuilder options = new OptionsBuilder()
                .parent(given)
                .measurementTime(given.getMeasurementTime().orElse(iteration))
                .addProfiler(CpuProfiler.class)
                .shouldFailOnError(true)
                .resultFormat(ResultFormatType.JSON);
        if (thorough) {
            options.param("attempt", "1", "2", "3", "4", "5", "6", "7")
                    .warmupIterations(given.getWarmupIterations().orElse(8));
            if (!given.getParameter("workers").hasValue()) {
                int cores = Runtime.getRuntime().availableProcessors();
                options.param(
                        "workers",
                        IntStream.concat(IntStream.iterate(1, n -> n < cores, n -> 2 * n), IntStream.of(cores))
                                .mapToObj(Integer::toString)
                                .toArray(String[]::new));
            }
        }
        return options;
    }
}
