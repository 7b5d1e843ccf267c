package dev.skua.cli;

import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.LiveMakespan;
import dev.skua.models.Predictor;
import dev.skua.simulator.makespan.MakespanSimulator;
import dev.skua.simulator.streams.Simulator;
import java.util.List;
import picocli.AutoComplete;

/** The subcommands, in the order of the help. */
final class Commands {
    private Commands() {}

    static List<Command> all() {
        return List.of(
                new LiveCommand(LiveCommand.COMPARE)
                        .describe(
                                "Predict, simulate and run, side by side. With no scenario: four stealing policies at two loads.",
                                "skua compare",
                                "skua compare --standard --seed 2 --details",
                                "skua compare --policy steal-one,steal-half --workers 32 --task sleep --duration 10s"),
                new SweepCommand("predict", Scenario.STREAM, () -> List.of(new Predictor()))
                        .describe(
                                "What the theory predicts.",
                                "skua predict --policy steal-one --load 0.9 --workers 4",
                                "skua predict --load 0.5..0.9:0.1 --probe-rate 1,3,10 --format csv"),
                new SweepCommand("simulate", Scenario.STREAM, () -> List.of(new Simulator()))
                        .describe(
                                "A discrete-event simulation of N workers.",
                                "skua simulate --workers 16,128 --load 0.9 --precision 0.004",
                                "skua simulate --trace requests.csv --trace-size tokens --workers 32"),
                new LiveCommand("run")
                        .describe(
                                "A measurement on real threads.",
                                "skua run --policy steal-one --load 0.7 --duration 40s",
                                "skua run --executor skua,forkjoin,threadpool --workers 16 --task sleep --repeats 3"),
                new TuneCommand()
                        .describe(
                                "The settings with the least predicted response, ranked, with their cost in probes.",
                                "skua tune --policy steal-one --transfer-delay 4 --load 0.5,0.9 --vary threshold",
                                "skua tune examples/two-clusters.toml --vary pick --goal p99"),
                new SweepCommand(
                                "makespan",
                                MakespanKeys.DEFAULTS,
                                () -> List.of(new MakespanSimulator(), new LiveMakespan()))
                        .describe(
                                "The time that one big job takes under latency.",
                                "skua makespan --workers 32,256 --work 1e8 --latency 262 --transfers single,multiple",
                                "skua makespan --graph workflow.json --workers 8 --live --task sleep --timeline"),
                new ReportCommand()
                        .describe(
                                "One HTML report of saved runs, and their results merged.",
                                "skua report skua-runs/compare-*",
                                "skua report shards/* --out merged"),
                new HostCommand().describe("What this host can measure.", "skua host"),
                new PapersCommand().describe("Our figures beside those that the papers print or imply.", "skua papers"),
                new Command("completion") {
                    @Override
                    void run() {
                        out().print(AutoComplete.bash("skua", spec.root().commandLine()));
                    }
                }.describe("A completion script for bash and zsh.", "source <(skua completion)"));
    }
}
