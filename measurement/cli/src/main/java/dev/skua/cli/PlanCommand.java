package dev.skua.cli;

import dev.skua.cli.input.Sweep;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.live.LiveTrial;
import dev.skua.planner.Planner;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import dev.skua.workloads.traces.TraceReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** {@code skua plan}. Each executor and policy is a cell. */
final class PlanCommand extends SweepCommand {
    static final String NAME = "plan";

    PlanCommand() {
        super(NAME, PlanKeys.DEFAULTS, () -> List.of(new Planner(new LiveTrial())));
        addKey(DETAILS);
    }

    @Override
    List<Sweep> sweeps() {
        Sweep sweep = filled(new Sweep(PlanKeys.DEFAULTS));
        Set<String> given = sweep.names();
        boolean hasPolicy = given.contains(PlanKeys.POLICY.name());
        boolean hasThreshold = given.contains(PlanKeys.THRESHOLD.name());
        if (!given.contains(PlanKeys.EXECUTOR.name())) {
            sweep.set(
                    PlanKeys.EXECUTOR,
                    hasPolicy
                            ? List.of(ExecutorKind.SKUA)
                            : !hasThreshold && isOfServer(sweep)
                                    ? List.of(ExecutorKind.THREADPOOL)
                                    : List.of(ExecutorKind.THREADPOOL, ExecutorKind.SKUA));
        }
        if (!hasPolicy) {
            sweep.set(
                    PlanKeys.POLICY,
                    List.of(Preset.STEAL_ONE, Preset.STEAL_HALF, Preset.HIERARCHICAL, Preset.THRESHOLD));
        }
        List<Scenario> cells = cells(List.of(sweep));
        if (hasPolicy && cells.stream().noneMatch(cell -> cell.isGiven(PlanKeys.POLICY))) {
            throw new BadInputException(
                    "only the executor skua has a policy; add skua to --executor, or leave out --policy");
        } else if (hasThreshold && cells.stream().noneMatch(cell -> cell.isGiven(PlanKeys.THRESHOLD))) {
            throw new BadInputException("threshold needs the executor skua and the policy threshold");
        }
        return List.of(sweep);
    }

    /**
     * Only an agent's recording can be of a server's own pool, and the kind of any other file is told without reading
     * it.
     */
    private static boolean isOfServer(Sweep sweep) {
        return sweep.cells().stream()
                .allMatch(cell ->
                        cell.find(Keys.TRACE).filter(PlanCommand::isRecording).isPresent()
                                && TraceKeys.read(cell)
                                        .flatMap(Trace::recording)
                                        .filter(PlanCommand::keepsItsExecutor)
                                        .isPresent());
    }

    /**
     * With limits behind the pool the question is their sizes, and the search for those is slow for a policy with many
     * queues.
     */
    private static boolean keepsItsExecutor(Recording recording) {
        Recording.Server server = recording.server();
        return server != null && (server.kind().isFixedChoice() || recording.dependencies() != null);
    }

    private static boolean isRecording(String name) {
        try {
            Path file = Path.of(name);
            return Files.isRegularFile(file) && TraceReader.isRecording(file);
        } catch (IOException | InvalidPathException unreadable) {
            return false; // Reading it in earnest names the cause.
        }
    }

    @Override
    Scenario prepare(Scenario cell) {
        Scenario own = cell.get(PlanKeys.EXECUTOR) == ExecutorKind.SKUA ? cell : cell.without(PlanKeys.POLICY);
        return own.find(PlanKeys.POLICY).equals(Optional.of(Preset.THRESHOLD)) ? own : own.without(PlanKeys.THRESHOLD);
    }

    @Override
    boolean isWorthSaving(Scenario cell) {
        return cell.get(PlanKeys.LIVE);
    }
}
