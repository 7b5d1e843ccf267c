package dev.skua.cli;

import dev.skua.cli.input.ScenarioFile;
import dev.skua.cli.output.Json;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.LiveEngine;
import dev.skua.live.control.Allowance;
import dev.skua.live.run.LiveObserver;
import dev.skua.simulator.streams.Simulator;
import dev.skua.workloads.files.Pipes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/**
 * Measures one cell in a child JVM, so that code which the JIT compiler optimised for one policy cannot affect the
 * measurement of another. The child reads the cell as one line of JSON from standard input and writes its result to
 * standard output. It exits at once if its parent does.
 */
public final class FreshJvm implements Comparison.Harness {
    /** Starts the line with the result, to tell it from anything that JVM options make the child print. */
    private static final String RESULT = "skua-result ";

    private record Request(ObjectNode scenario, ObjectNode reference, Allowance allowance) {}

    private final Optional<String> metricsAddress;
    private final Optional<Integer> metricsPort;

    FreshJvm(Optional<String> metricsAddress, Optional<Integer> metricsPort) {
        this.metricsAddress = metricsAddress;
        this.metricsPort = metricsPort;
    }

    @Override
    public Result measure(Scenario scenario, Result reference, Allowance allowance) throws InterruptedException {
        try {
            // A trace from a pipe can be read only once, so give the child the file that holds a copy of it.
            Scenario readable = scenario.isGiven(Keys.TRACE)
                    ? scenario.with(
                            Keys.TRACE, Pipes.fileOf(scenario.get(Keys.TRACE)).toString())
                    : scenario;
            return ask(new Request(Json.given(readable), Json.of(reference), allowance))
                    .about(scenario);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Result ask(Request request) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED"));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), FreshJvm.class.getName()));
        metricsPort.ifPresent(port -> command.add(port.toString()));
        metricsAddress.ifPresent(command::add);
        Process child = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (Writer input = child.outputWriter(StandardCharsets.UTF_8);
                BufferedReader output = child.inputReader(StandardCharsets.UTF_8)) {
            input.append(Json.MAPPER.writeValueAsString(request)).append('\n').flush();
            List<Result> rows = output.lines()
                    .filter(line -> line.startsWith(RESULT))
                    .map(line -> Json.toResult(Json.MAPPER.readTree(line.substring(RESULT.length()))))
                    .toList();
            if (child.waitFor() != 0 || rows.isEmpty()) {
                throw new IOException("the fresh JVM ended with status " + child.exitValue());
            }
            return rows.get(0);
        } finally {
            child.destroy();
        }
    }

    /** The child's entry point. The optional arguments are the port for metrics and then their address. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        Request request = Json.MAPPER.readValue(input.readLine(), Request.class);
        Scenario cell = ScenarioFile.ofJson(request.scenario).cells().get(0);
        Thread watcher = new Thread(() -> {
            input.lines().forEach(line -> {});
            Runtime.getRuntime().halt(1);
        });
        watcher.setDaemon(true);
        watcher.start();
        try (MetricsServer metrics = arguments.length == 0
                ? null
                : new MetricsServer(Arrays.stream(arguments).skip(1).findFirst(), Integer.parseInt(arguments[0]))) {
            PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
            LiveEngine engine = new LiveEngine(new Simulator(), metrics != null ? metrics : LiveObserver.NONE);
            out.println(RESULT + Json.of(engine.measure(cell, Json.toResult(request.reference), request.allowance)));
        }
    }
}
