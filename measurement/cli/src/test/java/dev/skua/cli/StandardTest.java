package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.cli.input.Sweep;
import dev.skua.cli.store.Experiment;
import dev.skua.cli.store.Store;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardTest {
    private static List<Scenario> cells(List<Sweep> sweeps) {
        return sweeps.stream().flatMap(sweep -> sweep.cells().stream()).toList();
    }

    @ParameterizedTest
    @CsvSource({"1, 8", "2, 16", "16, 8"})
    void itFitsTheHostAndRunsOnTheFirstSeed(int cores, int count) {
        assertThat(cells(Standard.sweeps(cores)))
                .hasSize(count)
                .allMatch(cell -> cell.get(Keys.SEED) == 1 && cell.get(Keys.PRECISION) == 0.02);
    }

    @Test
    void optionsChangeItOnlyIfAskedTo(@TempDir Path folder) {
        assertThat(Run.json("compare --seed 2 --load 1 --out", folder.resolve("one")))
                .hasSize(3);
        assertThat(Run.json("compare --standard --seed 2 --load 1 --out", folder.resolve("all"))
                        .valueStream())
                .hasSizeGreaterThan(12)
                .allMatch(row -> row.at("/scenario/seed").intValue() == 2);
        assertThat(Run.json(
                                "compare --standard --workers 4 --task sleep --mean-service 1ms --policy none --load 1 --out",
                                folder.resolve("same"))
                        .findValuesAsString("engine"))
                .containsOnlyOnce("live");
    }

    /** The fingerprint is the one that the first release wrote on a host with one core. */
    @Test
    void theFirstReleasesFolderGoesOn(@TempDir Path folder) throws IOException {
        assertThat(Experiment.of("compare", List.of(), cells(Standard.ofFirstRelease(1)), Set.of())
                        .fingerprint())
                .isEqualTo("ab63163fabe6f29b51bfb7ee2ad8c349625bc0d8b93f1fb5cf4f8160bd9e195f");
        List<Scenario> cells =
                cells(Standard.ofFirstRelease(Runtime.getRuntime().availableProcessors()));
        Store.at(folder.toString(), Experiment.of("compare", List.of("compare"), cells, Set.of()))
                .close();
        assertThat(Run.json("compare --shard 99/99 --out", folder)).isEmpty();
    }
}
