package dev.skua.cli;

import dev.skua.cli.input.ScenarioFile;
import dev.skua.cli.input.Sweep;
import dev.skua.cli.input.Values;
import dev.skua.cli.output.Format;
import dev.skua.cli.output.Json;
import dev.skua.cli.output.ResultFolder;
import dev.skua.experiment.Engine;
import dev.skua.experiment.Key;
import dev.skua.experiment.Scenario;
import dev.skua.models.ProbeBudget;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;
import tools.jackson.databind.node.ObjectNode;

/** A subcommand that runs some engines on every cell of a sweep. Its flags are made from the scenario's keys. */
class SweepCommand implements Callable<Integer> {
    static final String COMPARE = "compare";

    /** From this many cores on, spinning workers alone are near enough to the mean field. */
    private static final int MANY_CORES = 16;

    private final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);
    private final Scenario base = Scenario.STREAM;
    private final Supplier<List<Engine>> engines;
    private final boolean savesByDefault;

    SweepCommand(String name, Supplier<List<Engine>> engines, boolean savesByDefault) {
        this.engines = engines;
        this.savesByDefault = savesByDefault;
        spec.name(name)
                .addPositional(PositionalParamSpec.builder()
                        .paramLabel("FILE")
                        .index("0")
                        .arity("0..1")
                        .type(String.class)
                        .description("A TOML file with the same keys as the flags, which override it.")
                        .build());
        for (Key<?> key : base.keys()) {
            OptionSpec.Builder option = option(key.name(), "VALUE", key.help());
            spec.addOption((key.type() == Boolean.class ? option.arity("0..1").fallbackValue("true") : option).build());
        }
        spec.addOption(option("format", "FORMAT", "table, csv or json. Default: table.")
                .build());
        spec.addOption(option(
                        "out",
                        "FOLDER",
                        "Where to save the results. Default: "
                                + (savesByDefault
                                        ? "a new folder in " + ResultFolder.DEFAULT_PARENT + "."
                                        : "nowhere."))
                .build());
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    }

    static OptionSpec.Builder option(String name, String label, String help) {
        return OptionSpec.builder("--" + name)
                .paramLabel(label)
                .type(String.class)
                .description(help.replace("%", "%%"));
    }

    SweepCommand describe(String summary, String... examples) {
        spec.usageMessage()
                .width(110)
                .longOptionsMaxWidth(28)
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .description(
                        summary,
                        "A list (0.5,0.8) or a range (0.5..0.9:0.1) makes a sweep. Times and rates are in mean service times.")
                .footer(Stream.concat(
                                Stream.of("%nExamples:"),
                                Arrays.stream(examples).map(example -> "  " + example))
                        .toArray(String[]::new));
        return this;
    }

    CommandSpec spec() {
        return spec;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        ParseResult parsed = spec.commandLine().getParseResult();
        PrintWriter err = spec.commandLine().getErr();
        Format format = Values.constant(Format.class, "--format", parsed.matchedOptionValue("format", "table"));
        List<Sweep> sweeps = sweeps(parsed);
        Set<String> given = new HashSet<>();
        sweeps.forEach(sweep -> given.addAll(sweep.names()));
        List<Engine> all = engines(parsed, sweeps.get(0), given);
        List<Scenario> cells = sweeps.stream()
                .flatMap(sweep -> sweep.cells().stream())
                .map(this::prepare)
                .toList();
        cells.forEach(cell -> all.forEach(engine -> engine.check(cell)));

        String out = parsed.matchedOptionValue("out", sweeps.get(0).out().orElse(""));
        ResultFolder folder =
                !out.isEmpty() ? ResultFolder.at(out) : savesByDefault ? ResultFolder.fresh(spec.name()) : null;
        List<List<ObjectNode>> answers = new ArrayList<>();
        try (Progress progress = new Progress(err, cells, all)) {
            for (Scenario cell : cells) {
                List<ObjectNode> rows = new ArrayList<>();
                for (Engine engine : all) {
                    progress.begin(answers.size(), engine);
                    engine.answer(cell).forEach(result -> rows.add(Json.of(result)));
                }
                answers.add(rows);
                if (folder != null) {
                    folder.save(answers, answers.size() == cells.size());
                }
            }
        }
        format.write(answers, given, spec.commandLine().getOut());
        if (folder != null) {
            err.println("Saved in " + folder.path());
        }
        return 0;
    }

    /** The engines to run. A subclass may take keys out of the sweep for them, and add to those that the table shows. */
    List<Engine> engines(ParseResult parsed, Sweep sweep, Set<String> shown) {
        return engines.get();
    }

    Scenario prepare(Scenario cell) {
        return ProbeBudget.resolve(cell);
    }

    private List<Sweep> sweeps(ParseResult parsed) {
        Sweep sweep = new Sweep(base);
        String file = parsed.matchedPositionalValue(0, "");
        if (!file.isEmpty()) {
            ScenarioFile.read(file, sweep);
        }
        for (Key<?> key : base.keys()) {
            if (parsed.hasMatchedOption(key.name())) {
                sweep.set(key, Values.list(key, parsed.matchedOptionValue(key.name(), "")));
            }
        }
        boolean bare =
                spec.name().equals(COMPARE) && file.isEmpty() && sweep.names().isEmpty();
        return bare ? bundled(Runtime.getRuntime().availableProcessors()) : List.of(sweep);
    }

    /** The hierarchical policy needs two workers, so a host with one core runs only the sleeping ones. */
    static List<Sweep> bundled(int cores) {
        List<Sweep> sweeps = new ArrayList<>();
        if (cores > 1) {
            sweeps.add(ScenarioFile.bundled("default.toml"));
        }
        if (cores < MANY_CORES) {
            sweeps.add(ScenarioFile.bundled("default-sleep.toml"));
        }
        return sweeps;
    }
}
