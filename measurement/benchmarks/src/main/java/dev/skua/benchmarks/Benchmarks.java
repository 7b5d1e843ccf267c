package dev.skua.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs a set of benchmarks in one JMH run, saves JMH's JSON, and prints the ratios. */
public final class Benchmarks {
    private static final int LONG_SET_JVMS = 7;
    private static final int LONG_SET_ITERATIONS = 30;

    private Benchmarks() {}

    public static void main(String[] arguments) throws CommandLineOptionException, RunnerException {
        String command = arguments.length == 0 ? "quick" : arguments[0];
        List<String> rest = Arrays.stream(arguments).skip(1).toList();
        try {
            if (List.of("quick", "long", "blocking", "engines", "recorder").contains(command)) {
                run(command, new CommandLineOptions(rest.toArray(String[]::new)));
            } else if (command.equals("report") && rest.size() == 1) {
                report(Path.of(rest.get(0)));
            } else if (List.of("summary", "chart").contains(command) && !rest.isEmpty()) {
                List<SavedRun> runs = new ArrayList<>();
                for (String file : rest) {
                    runs.add(SavedRun.read(Path.of(file)));
                }
                print(command.equals("chart") ? Chart.of(runs) : Tables.summary(runs));
            } else {
                fail(
                        "usage: run quick|long|blocking|engines|recorder [JMH options], run report FILE, or run summary|chart FILE...");
            }
        } catch (NoSuchFileException e) {
            fail("no such file: " + e.getMessage());
        } catch (IOException e) {
            fail(e.getMessage() != null ? e.getMessage() : e.toString());
        }
    }

    private static void fail(String message) {
        System.err.println(message);
        System.exit(2);
    }

    private static void print(String text) {
        System.out.writeBytes(text.getBytes(StandardCharsets.UTF_8));
        System.out.flush();
    }

    private static void report(Path file) throws IOException {
        SavedRun run = SavedRun.read(file);
        print(Tables.whole(run) + Unpaired.table(run.unpaired()));
    }

    private static void run(String set, CommandLineOptions given) throws IOException, RunnerException {
        Path file = Path.of(given.getResult().orElse("skua-runs/jmh-" + System.currentTimeMillis() + ".json"));
        Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
        ChainedOptionsBuilder options = new OptionsBuilder()
                .parent(given)
                .addProfiler(Scores.class)
                .shouldFailOnError(true)
                .resultFormat(ResultFormatType.JSON)
                .result(file.toString());
        Map.of("blocking", Blocking.class, "engines", Engines.class, "recorder", Recorded.class)
                .forEach((own, benchmarks) -> {
                    if (!set.equals(own)) {
                        options.exclude(benchmarks.getName());
                    } else if (given.getIncludes().isEmpty()) {
                        options.include(benchmarks.getName());
                    }
                });
        if (set.equals("long")) {
            lengthen(options, given);
        }
        new Runner(options.build()).run();
        print(System.lineSeparator());
        report(file);
    }

    private static void lengthen(ChainedOptionsBuilder options, CommandLineOptions given) {
        options.forks(given.getForkCount().orElse(LONG_SET_JVMS))
                .measurementIterations(given.getMeasurementIterations().orElse(LONG_SET_ITERATIONS));
        if (!given.getParameter("workers").hasValue()) {
            int cores = Runtime.getRuntime().availableProcessors();
            options.param(
                    "workers",
                    IntStream.concat(IntStream.iterate(1, n -> n < cores, n -> 2 * n), IntStream.of(cores))
                            .mapToObj(Integer::toString)
                            .toArray(String[]::new));
        }
    }
}
