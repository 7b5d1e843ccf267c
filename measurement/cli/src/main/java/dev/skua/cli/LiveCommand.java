package dev.skua.cli;

import dev.skua.cli.input.Sweep;
import dev.skua.cli.store.Experiment;
import dev.skua.cli.store.Store;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.LiveEngine;
import dev.skua.live.control.SharedTime;
import dev.skua.live.run.LiveObserver;
import dev.skua.simulator.streams.Simulator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@code skua run} and {@code skua compare}. */
final class LiveCommand extends SweepCommand {
    static final String COMPARE = "compare";

    private static final Key<Boolean> STANDARD = Key.of(
            "standard",
            Boolean.class,
            "Run the comparison that 'skua compare' runs without options, and let the other options change it. Without --standard, any option starts from the defaults that are listed here.");

    static final Key<Integer> REPEATS = Keys.count(
            "repeats", 1, 1000, "Measure each combination of settings this many times, each time in a new JVM.");
    static final Key<Integer> METRICS_PORT =
            Keys.count("metrics-port", 1, 65_535, "Serve Prometheus metrics at /metrics on this port during the run.");
    static final Key<String> METRICS_ADDRESS =
            Key.of("metrics-address", String.class, "The address on which the metrics are served. Default: loopback.");

    private @Nullable MetricsServer metrics;
    private Optional<SharedTime> sharedTime = Optional.empty();

    LiveCommand(String name) {
        super(name, Scenario.STREAM, List::of);
        List.of(DETAILS, REPEATS, METRICS_PORT, METRICS_ADDRESS).forEach(this::addKey);
        if (name.equals(COMPARE)) {
            addKey(STANDARD);
        }
    }

    @Override
    void run() throws IOException, InterruptedException {
        if (option(METRICS_ADDRESS).isPresent() && option(METRICS_PORT).isEmpty()) {
            throw new BadInputException("--metrics-address has no effect without a port; add --metrics-port");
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
        LiveEngine live = new LiveEngine(new Simulator(), metrics != null ? metrics : LiveObserver.NONE);
        Comparison.Harness harness = option(REPEATS).isPresent()
                ? new FreshJvm(option(METRICS_ADDRESS), option(METRICS_PORT))
                : live::measure;
        return List.of(new Comparison(spec.name().equals(COMPARE), live, harness, sharedTime, err()));
    }

    @Override
    boolean isWorthSaving(Scenario cell) {
        return true;
    }

    @Override
    List<Sweep> sweeps() throws IOException {
        List<Sweep> given = super.sweeps();
        Set<String> names = given.get(0).names();
        boolean compares = spec.name().equals(COMPARE);
        boolean bare = compares && parameters().isEmpty() && names.isEmpty();
        if (!bare && !isSet(STANDARD)) {
            if (compares && names.equals(Set.of(Keys.SEED.name()))) {
                err().println(
                                "skua: with options, compare runs one scenario; to run the four standard policies with these options, add --standard");
            }
            return repeated(given);
        }
        int cores = Runtime.getRuntime().availableProcessors();
        List<Sweep> former = repeated(Standard.ofFirstRelease(cores));
        if (bare
                && option("out").isPresent()
                && Store.holds(option("out").get(), Experiment.of(COMPARE, List.of(), cells(former), Set.of()))) {
            return former;
        }
        List<Sweep> standard = Standard.sweeps(cores);
        if (!names.contains(Keys.DURATION.name())) {
            sharedTime = Optional.of(
                    new SharedTime(Standard.SECONDS / cells(standard).size(), System::nanoTime));
        }
        standard.forEach(this::filled);
        return repeated(standard);
    }

    private List<Sweep> repeated(List<Sweep> sweeps) {
        option(REPEATS)
                .ifPresent(count -> sweeps.forEach(sweep -> sweep.set(
                        Keys.REPEAT,
                        IntStream.rangeClosed(1, count)
                                .<Object>mapToObj(repeat -> repeat)
                                .toList())));
        return sweeps;
    }
}
