package dev.skua.cli;

import dev.skua.cli.input.ScenarioFile;
import dev.skua.cli.input.Sweep;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.Key;
import dev.skua.experiment.Keys;
import dev.skua.experiment.Scenario;
import dev.skua.live.LiveEngine;
import dev.skua.live.LiveObserver;
import dev.skua.models.Predictor;
import dev.skua.simulator.Simulator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** {@code skua run} and {@code skua compare}. */
final class LiveCommand extends SweepCommand {
    static final String COMPARE = "compare";

    /** From this many cores on, spinning workers alone are near enough to the mean field. */
    private static final int MANY_CORES = 16;

    private static final Key<Integer> REPEATS =
            Keys.count("repeats", 1, 1000, "Measure each cell this many times, each in a fresh JVM.");
    private static final Key<Integer> METRICS_PORT =
            Keys.count("metrics-port", 1, 65_535, "Serve Prometheus metrics at /metrics on this port during the run.");
    private static final Key<String> METRICS_ADDRESS =
            Key.of("metrics-address", String.class, "The address to serve them on. Default: loopback.");

    private @Nullable MetricsServer metrics;

    LiveCommand(String name) {
        super(name, Scenario.STREAM, List::of);
        List.of(REPEATS, METRICS_PORT, METRICS_ADDRESS).forEach(this::addKey);
    }

    @Override
    void run() throws IOException, InterruptedException {
        if (option(METRICS_ADDRESS).isPresent() && option(METRICS_PORT).isEmpty()) {
            throw new BadInputException("metrics-address needs a metrics-port");
        }
        try (MetricsServer server = option(METRICS_PORT)
                .map(port -> new MetricsServer(option(METRICS_ADDRESS), port))
                .orElse(null)) {
            metrics = server;
            if (server != null && option(REPEATS).isPresent()) {
                server.stop(); // The port is free, and each fresh JVM will serve on it.
            }
            super.run();
        }
    }

    @Override
    List<Engine> engines(Sweep sweep, Set<String> shown) {
        Engine live = new LiveEngine(new Simulator(), metrics != null ? metrics : LiveObserver.NONE);
        return spec.name().equals(COMPARE) ? List.of(new Predictor(), new Simulator(), live) : List.of(live);
    }

    @Override
    boolean isWorthSaving(Scenario cell) {
        return true;
    }

    @Override
    List<ObjectNode> answer(Engine engine, Scenario cell) throws IOException, InterruptedException {
        return engine.isTimed(cell) && option(REPEATS).isPresent()
                ? FreshJvm.answer(cell, option(METRICS_ADDRESS), option(METRICS_PORT))
                : super.answer(engine, cell);
    }

    @Override
    List<Sweep> sweeps() {
        List<Sweep> given = super.sweeps();
        boolean bare = spec.name().equals(COMPARE)
                && parameters().isEmpty()
                && given.get(0).names().isEmpty();
        List<Sweep> sweeps = bare ? bundled(Runtime.getRuntime().availableProcessors()) : given;
        option(REPEATS)
                .ifPresent(count -> sweeps.forEach(sweep -> sweep.set(
                        Keys.REPEAT,
                        IntStream.rangeClosed(1, count)
                                .<Object>mapToObj(repeat -> repeat)
                                .toList())));
        return sweeps;
    }

    /** The hierarchical policy needs two workers, so a host with one core runs only the sleeping ones. */
    static List<Sweep> bundled(int cores) {
        List<Sweep> sweeps = new ArrayList<>();
        if (cores > 1) {
            sweeps.add(ScenarioFile.bundled("default.toml"));
        }
        if (cores < MANY_CORES) {
            sweeps.add(ScenarioFile.bundled("default-sleep.toml"));
        }
        return sweeps;
    }
}
