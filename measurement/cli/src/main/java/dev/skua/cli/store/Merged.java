package dev.skua.cli.store;

import dev.skua.cli.output.Format;
import dev.skua.cli.report.Report;
import dev.skua.experiment.Words;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Host;
import dev.skua.experiment.result.Result;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The cells of one or more result folders, grouped by experiment and in the sweep's order. A cell that several folders
 * hold counts once, unless it was measured live: then each measurement is kept, with its host.
 *
 * @param gantts Gantt charts as SVG, by their caption
 */
public record Merged(
        List<Cell> cells,
        Set<String> shown,
        List<String> commands,
        Set<Host> hosts,
        Map<String, String> gantts,
        List<String> warnings) {
    private static final int MOST_GANTTS = 6;

    public static Merged of(List<Path> folders) throws IOException {
        Map<String, List<Saved>> experiments = new LinkedHashMap<>();
        for (Path folder : folders) {
            Saved saved = Saved.open(folder);
            experiments
                    .computeIfAbsent(saved.experiment().fingerprint(), fingerprint -> new ArrayList<>())
                    .add(saved);
        }
        Merged merged = new Merged(
                new ArrayList<>(),
                new TreeSet<>(),
                new ArrayList<>(),
                new LinkedHashSet<>(),
                new LinkedHashMap<>(),
                new ArrayList<>());
        for (List<Saved> shards : experiments.values()) {
            merged.add(shards);
        }
        return merged;
    }

    private void add(List<Saved> shards) throws IOException {
        Experiment experiment = shards.get(0).experiment();
        SortedMap<Integer, Set<Cell>> byIndex = new TreeMap<>();
        for (Saved shard : shards) {
            for (Saved.Entry file : shard.cells()) {
                Set<Cell> versions = byIndex.computeIfAbsent(file.index(), index -> new LinkedHashSet<>());
                if ((versions.isEmpty() || file.cell().find(EngineKind.LIVE).isPresent())
                        && versions.add(file.cell())) {
                    hosts.add(file.host());
                    addGantts(shard, file);
                }
            }
        }
        byIndex.values().forEach(cells::addAll);
        shown.addAll(experiment.shown());
        commands.add(experiment.commandLine());
        if (byIndex.size() < experiment.cells()) {
            warnings.add("only " + byIndex.size() + " of the " + experiment.cells() + " cells of '"
                    + experiment.commandLine() + "' are here");
        }
    }

    private void addGantts(Saved shard, Saved.Entry file) throws IOException {
        for (Result row : file.cell().results()) {
            Path chart = shard.folder().resolve(Store.stem(file.index(), row) + "gantt.svg");
            if (gantts.size() < MOST_GANTTS && Files.exists(chart)) {
                gantts.put(row.engine() + ", cell " + file.index() + " of " + shard.folder(), Files.readString(chart));
            }
        }
    }

    /** Writes {@code results.json}, {@code results.csv} and {@code report.html}, and returns the report's path. */
    public Path writeTo(Path folder) throws IOException {
        for (Format format : List.of(Format.JSON, Format.CSV)) {
            StringWriter text = new StringWriter();
            format.write(cells, shown, false, new PrintWriter(text));
            Folders.replace(folder.resolve("results." + Words.of(format)), text.toString());
        }
        Path report = folder.resolve("report.html");
        Folders.replace(report, Report.html(cells, shown, commands, hosts, gantts, warnings));
        return report;
    }
}
