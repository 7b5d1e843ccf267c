package dev.skua.cli;

import dev.skua.cli.input.ScenarioFile;
import dev.skua.cli.input.Sweep;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.TaskKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The comparison that a bare {@code skua compare} runs. */
final class Standard {
    /** Three minutes, less the start and the report. */
    static final double SECONDS = 168;

    /** From this many cores on, spinning workers alone are near enough to the mean field. */
    private static final int MANY_CORES = 16;

    private Standard() {}

    /** The hierarchical policy needs two workers, so a host with one core runs only the sleeping ones. */
    static List<Sweep> sweeps(int cores) {
        List<Sweep> sweeps = new ArrayList<>();
        if (cores > 1) {
            sweeps.add(ScenarioFile.bundled("default.toml"));
        }
        if (cores < MANY_CORES) {
            sweeps.add(ScenarioFile.bundled("default-sleep.toml"));
        }
        return sweeps;
    }

    /** The cells that the bare command had in the first release, so that a folder of theirs can be finished. */
    static List<Sweep> ofFirstRelease(int cores) {
        List<Sweep> sweeps = sweeps(cores);
        for (Sweep sweep : sweeps) {
            boolean sleeps = sweep.cells().get(0).get(Keys.TASK) == TaskKind.SLEEP;
            sweep.remove(Keys.PRECISION);
            sweep.remove(Keys.MEAN_SERVICE);
            sweep.set(Keys.SEED, List.of(5L));
            sweep.set(Keys.DURATION, List.of(Duration.ofSeconds(sleeps ? 6 : 12)));
        }
        return sweeps;
    }
}
