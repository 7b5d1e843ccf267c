package dev.skua.cli;

import dev.skua.cli.input.ScenarioFile;
import dev.skua.cli.input.Sweep;
import dev.skua.cli.input.Values;
import dev.skua.cli.output.Format;
import dev.skua.cli.store.Experiment;
import dev.skua.cli.store.Store;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.analysis.TraceAccount;
import dev.skua.experiment.doubt.KeyNote;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.models.ProbeBudget;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** A subcommand that runs some engines on every cell of a sweep. Its flags are made from the scenario's keys. */
class SweepCommand extends Command {
    /** A trace of this size takes a second or more to read. */
    private static final long LARGE_MEGABYTES = 20;

    private final Scenario base;
    private final Supplier<List<Engine>> engines;

    SweepCommand(String name, Scenario base, Supplier<List<Engine>> engines) {
        super(name);
        this.base = base;
        this.engines = engines;
        addParameters(
                "FILE",
                "0..1",
                (base.keys().contains(Keys.TRACE) ? "A trace or a recording" : "A task graph")
                        + ", or a TOML file whose keys are these options. An option overrides the file.");
        base.keys().forEach(this::addKey);
        addFormat();
        addOption(
                "out",
                "FOLDER",
                "The folder for the results and a report. If the run is interrupted, the same command continues it. A run on real threads, or one that saves a Gantt chart, goes to a new folder in "
                        + Store.DEFAULT_PARENT + " by default.");
        addOption("shard", "K/N", "Split the cells into N parts, and run only part K, counting from 1.");
    }

    @Override
    List<String> helpNotes() {
        return List.of(
                "A value may be a list (0.5,0.8) or a range (0.5..0.9:0.1). Skua then runs every combination of the values, and calls each combination a cell.");
    }

    @Override
    void run() throws IOException, InterruptedException {
        Format format = format();
        Shard shard = option("shard").map(Shard::parse).orElse(Shard.WHOLE);
        List<Sweep> sweeps = sweeps();
        Set<String> shown = new TreeSet<>();
        sweeps.forEach(sweep -> shown.addAll(sweep.names()));
        List<Engine> all = engines(sweeps.get(0), shown);
        List<Scenario> cells = cells(sweeps);
        cells.stream()
                .flatMap(cell -> cell.find(Keys.TRACE).stream())
                .distinct()
                .forEach(this::announceIfLarge);
        cells.forEach(cell -> all.forEach(engine -> engine.check(cell)));
        Optional<String> folder = option("out").or(sweeps.get(0)::out);
        boolean saves = folder.isPresent() || cells.stream().anyMatch(this::isWorthSaving);
        try (Store store = saves ? open(folder, cells, shown) : null) {
            accounts(cells).forEach(err()::println);
            List<Key<?>> keys = new ArrayList<>(sweeps.get(0).usersKeys());
            keys.add(DETAILS);
            nameUnused(keys, unusedKeys(sweeps.get(0), cells, all, format));
            List<Cell> done = new SweepRunner(all, store, err()).run(cells, shard);
            nameUnused(keys, UnusedKeys.inAll(keys, all.stream().map(Engine::unusedByAnswers)));
            format.write(done, shown, isSet(DETAILS), out());
            if (store != null) {
                err().println("Saved in " + store.path() + "; open " + store.finish());
            }
        }
    }

    private void announceIfLarge(String trace) {
        long megabytes = new File(trace).length() / 1_000_000;
        if (megabytes >= LARGE_MEGABYTES) {
            err().println("Reading " + trace + " (" + megabytes + " MB)...");
            err().flush();
        }
    }

    private Store open(Optional<String> folder, List<Scenario> cells, Set<String> shown) throws IOException {
        Experiment experiment = Experiment.of(spec.name() + searchOptions(), parsed().originalArgs(), cells, shown);
        return folder.isPresent() ? Store.at(folder.get(), experiment) : Store.fresh(spec.name(), experiment);
    }

    /** The user's keys that change no engine's answer for any cell. */
    private UnusedKeys unusedKeys(Sweep sweep, List<Scenario> cells, List<Engine> all, Format format) {
        return UnusedKeys.inAll(
                        sweep.usersKeys(),
                        cells.stream().flatMap(cell -> all.stream().map(engine -> engine.unusedKeys(cell))))
                .when(isSet(DETAILS) && format != Format.TABLE, KeyNote.Why.NOT_A_TABLE, DETAILS);
    }

    /** Warns of each key in the list that is unused, and removes it from the list so that no warning is repeated. */
    private void nameUnused(List<Key<?>> keys, UnusedKeys unused) {
        keys.forEach(key ->
                unused.why(key).ifPresent(why -> err().println("skua: " + new KeyNote(key.name(), why).text())));
        keys.removeIf(key -> unused.why(key).isPresent());
    }

    /** The lines that tell the user what was read from each trace. */
    private static List<String> accounts(List<Scenario> cells) {
        return cells.stream()
                .flatMap(cell -> TraceKeys.read(cell).map(trace -> Map.entry(cell.get(Keys.TRACE), trace)).stream())
                .distinct()
                .map(read -> TraceAccount.of(
                        read.getKey(),
                        StreamFigures.Replayed.of(read.getValue()).trace()))
                .distinct()
                .flatMap(List::stream)
                .toList();
    }

    /**
     * The engines to run. A subclass may take keys out of the sweep for them, and add to those that the table shows.
     */
    List<Engine> engines(Sweep sweep, Set<String> shown) throws IOException {
        return engines.get();
    }

    /**
     * The options besides the cells that decide the results, such as what {@code tune} searches. They are part of the
     * experiment's fingerprint, so that a result folder cannot be continued with different ones.
     */
    String searchOptions() {
        return "";
    }

    Scenario prepare(Scenario cell) {
        return ProbeBudget.resolve(cell);
    }

    boolean isWorthSaving(Scenario cell) {
        return cell.isGiven(Keys.WINDOW) || cell.get(MakespanKeys.TIMELINE) || cell.get(MakespanKeys.LIVE);
    }

    final List<Scenario> cells(List<Sweep> sweeps) {
        return sweeps.stream()
                .flatMap(sweep -> sweep.cells().stream())
                .map(this::prepare)
                .distinct()
                .toList();
    }

    List<Sweep> sweeps() throws IOException {
        return List.of(filled(new Sweep(base)));
    }

    /** Sets the keys of the user's file and flags in the sweep, and returns it. A flag overrides the file. */
    final Sweep filled(Sweep sweep) {
        Sweep users = new Sweep(base);
        Key<String> data = base.keys().contains(Keys.TRACE) ? Keys.TRACE : MakespanKeys.GRAPH;
        for (String file : parameters()) {
            if (ScenarioFile.isOne(file)) {
                ScenarioFile.read(file, users);
            } else if (option(data.name()).isPresent()) {
                throw new BadInputException(
                        file + " is not a scenario file, and --" + data + " names another file; give one of them");
            } else {
                users.set(data, List.of(file));
            }
        }
        base.keys().forEach(key -> option(key.name()).ifPresent(text -> users.set(key, Values.list(key, text))));
        sweep.overrideWith(users);
        return sweep;
    }
}
