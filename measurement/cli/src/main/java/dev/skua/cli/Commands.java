package dev.skua.cli;

import dev.skua.live.LiveEngine;
import dev.skua.live.LiveObserver;
import dev.skua.models.Predictor;
import dev.skua.simulator.Simulator;
import java.util.List;

/** The subcommands that run engines over a sweep. */
final class Commands {
    private Commands() {}

    static List<SweepCommand> sweeps() {
        return List.of(
                new SweepCommand("predict", () -> List.of(new Predictor()), false)
                        .describe(
                                "What the theory predicts.",
                                "skua predict --policy steal-one --load 0.9",
                                "skua predict --load 0.5..0.9:0.1 --probe-rate 1,3,10 --format csv"),
                new TuneCommand()
                        .describe(
                                "The settings with the least predicted response, ranked, with their cost in probes.",
                                "skua tune --policy steal-one --transfer-delay 4 --load 0.5,0.9 --vary threshold",
                                "skua tune examples/two-clusters.toml --vary pick --goal p99"),
                new SweepCommand("simulate", () -> List.of(new Simulator()), false)
                        .describe(
                                "A discrete-event simulation of N workers.",
                                "skua simulate --workers 16,128 --load 0.9 --precision 0.004",
                                "skua simulate examples/default.toml --workers 1000"),
                new SweepCommand("run", () -> List.of(new LiveEngine(new Simulator(), LiveObserver.NONE)), true)
                        .describe(
                                "A measurement on real threads.",
                                "skua run --policy steal-one --load 0.7 --duration 40s",
                                "skua run --workers 64 --task sleep --format json"),
                new SweepCommand(
                                SweepCommand.COMPARE,
                                () -> List.of(
                                        new Predictor(),
                                        new Simulator(),
                                        new LiveEngine(new Simulator(), LiveObserver.NONE)),
                                true)
                        .describe(
                                "All three side by side. With no scenario, the four stealing policies at two loads.",
                                "skua compare",
                                "skua compare --policy steal-one,steal-half --workers 32 --task sleep --duration 10s"));
    }
}
