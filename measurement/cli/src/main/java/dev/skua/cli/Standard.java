package dev.skua.cli;

import dev.skua.cli.input.ScenarioFile;
import dev.skua.cli.input.Sweep;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.TaskKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The comparison that {@code skua compare} runs when it is given no scenario. */
final class Standard {
    /** The time that the cells share: three minutes, less the time to start and to write the report. */
    static final double SECONDS = 168;

    /**
     * With this many cores, the cells with spinning jobs have enough workers to come close to the mean field, so the
     * cells with sleeping jobs are left out.
     */
    private static final int MANY_CORES = 16;

    private Standard() {}

    /**
     * The sweeps with spinning and with sleeping jobs that suit this host. The hierarchical policy needs two workers,
     * so a host with one core runs only the sweep with sleeping jobs.
     */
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

    /**
     * The standard sweeps as the first release defined them, so that a result folder which that release began can be
     * continued.
     */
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
