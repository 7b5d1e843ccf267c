package dev.skua.cli;

import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.LiveMakespan;
import dev.skua.models.Predictor;
import dev.skua.simulator.makespan.MakespanSimulator;
import dev.skua.simulator.streams.Simulator;
import java.util.List;
import java.util.function.Supplier;
import picocli.AutoComplete;

/** The subcommands, in the order of the help. */
final class Commands {
    private record Maker(String name, Supplier<Command> command) {}

    private Commands() {}

    static List<Command> all() {
        return makers().stream().map(maker -> maker.command.get()).toList();
    }

    /**
     * Returns only the subcommand that the arguments name, because building the options of all of them takes much of a
     * short run. Returns all of them if none is named, and for {@code completion}.
     */
    static List<Command> neededBy(String... arguments) {
        List<Command> named = makers().stream()
                .filter(maker ->
                        arguments.length > 0 && maker.name.equals(arguments[0]) && !maker.name.equals("completion"))
                .map(maker -> maker.command.get())
                .toList();
        return named.isEmpty() ? all() : named;
    }

    private static List<Maker> makers() {
        return List.of(
                new Maker(
                        "compare",
                        () -> new LiveCommand(LiveCommand.COMPARE)
                                .describe(
                                        "Compare the theory, a simulation and real threads. With no options, it compares four stealing policies at two loads; see --standard.",
                                        "skua compare",
                                        "skua compare --standard --seed 2 --details",
                                        "skua compare --policy steal-one,steal-half --workers 32 --task sleep --duration 10s")),
                new Maker(
                        RecordCommand.NAME,
                        () -> new RecordCommand()
                                .describe(
                                        "Record the thread pools and connection pools of a running JVM, as input for 'skua plan'.",
                                        "skua record",
                                        "skua record 12345 --duration 60s --out app.jfr")),
                new Maker(
                        PlanCommand.NAME,
                        () -> new PlanCommand()
                                .describe(
                                        "Find the smallest pool that meets a goal for the response time, from a recording, a log or an arrival rate.",
                                        "skua plan app.jfr --p99 20ms",
                                        "skua plan access.log --p99 250ms --growth 2 --out plan",
                                        "skua plan --rate 2000/s --mean-service 4ms --service lognormal:2 --p99 40ms")),
                new Maker(
                        "predict",
                        () -> new SweepCommand("predict", Scenario.STREAM, () -> List.of(new Predictor()))
                                .describe(
                                        "Predict response times from queueing theory.",
                                        "skua predict --policy steal-one --load 0.9 --workers 4",
                                        "skua predict --load 0.5..0.9:0.1 --probe-rate 1,3,10 --format csv")),
                new Maker(
                        "simulate",
                        () -> new SweepCommand("simulate", Scenario.STREAM, () -> List.of(new Simulator()))
                                .describe(
                                        "Simulate a pool, event by event.",
                                        "skua simulate --workers 16,128 --load 0.9 --precision 0.004",
                                        "skua simulate --trace requests.csv --trace-size tokens --workers 32")),
                new Maker(
                        "run",
                        () -> new LiveCommand("run")
                                .describe(
                                        "Measure response times on real threads.",
                                        "skua run --policy steal-one --load 0.7 --duration 40s",
                                        "skua run --executor skua,forkjoin,threadpool --workers 16 --task sleep --repeats 3")),
                new Maker(
                        "tune",
                        () -> new TuneCommand()
                                .describe(
                                        "Rank the settings of a policy by their predicted response time, and show how many steal attempts each costs.",
                                        "skua tune --policy steal-one --transfer-delay 4 --load 0.5,0.9 --vary threshold",
                                        "skua tune examples/two-clusters.toml --vary pick --goal p99")),
                new Maker(
                        "makespan",
                        () -> new SweepCommand(
                                        "makespan",
                                        MakespanKeys.DEFAULTS,
                                        () -> List.of(new MakespanSimulator(), new LiveMakespan()))
                                .describe(
                                        "Find how long workers take to finish one large job when steals have a latency.",
                                        "skua makespan --workers 32,256 --work 1e8 --latency 262 --transfers single,multiple",
                                        "skua makespan --graph workflow.json --workers 8 --live --task sleep --timeline")),
                new Maker(
                        "report",
                        () -> new ReportCommand()
                                .describe(
                                        "Merge saved runs, and write one HTML report of them.",
                                        "skua report skua-runs/compare-*",
                                        "skua report shards/* --out merged")),
                new Maker(
                        "host",
                        () -> new HostCommand()
                                .describe(
                                        "Show this host's timer precision, its stalls, and the shortest jobs that it can measure.",
                                        "skua host")),
                new Maker(
                        "papers",
                        () -> new PapersCommand()
                                .describe(
                                        "Compare Skua's figures with those of the papers on which its models rest.",
                                        "skua papers")),
                new Maker(
                        "completion",
                        () -> new Command("completion") {
                            @Override
                            void run() {
                                out().print(AutoComplete.bash(
                                        "skua", spec.root().commandLine()));
                            }
                        }.describe("Print a completion script for bash and zsh.", "source <(skua completion)")));
    }
}
