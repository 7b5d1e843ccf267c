package dev.skua.cli;

import dev.skua.cli.input.Values;
import dev.skua.cli.output.Format;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.scenario.Key;
import dev.skua.planner.question.PlanKeys;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/**
 * A subcommand. Picocli passes every option as a string, and the commands parse the values themselves, so that all
 * error messages have the same style.
 */
abstract class Command implements Callable<Integer> {
    static final Key<Boolean> DETAILS = Key.of(
            "details",
            Boolean.class,
            "Also print the figures and assumptions from which each live mean or plan was worked out.");

    final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);

    Command(String name) {
        spec.name(name)
                .addOption(OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Show this help.")
                        .build());
    }

    abstract void run() throws IOException, InterruptedException;

    @Override
    public final Integer call() throws IOException, InterruptedException {
        run();
        return 0;
    }

    final Command describe(String summary, String... examples) {
        spec.usageMessage()
                .width(100)
                .longOptionsMaxWidth(28)
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .description(
                        Stream.concat(Stream.of(summary), helpNotes().stream()).toArray(String[]::new))
                .footer(Stream.concat(
                                Stream.of("%nExamples:"),
                                Arrays.stream(examples).map(example -> "  " + example))
                        .toArray(String[]::new));
        HelpGroups.apply(spec);
        return this;
    }

    /** Paragraphs for the help, between the summary and the options. */
    List<String> helpNotes() {
        return List.of();
    }

    final void addOption(String name, String label, String help) {
        spec.addOption(OptionSpec.builder("--" + name)
                .paramLabel(label)
                .type(String.class)
                .description(help.replace("%", "%%"))
                .build());
    }

    final void addKey(Key<?> key) {
        if (key.type() == Boolean.class) {
            spec.addOption(OptionSpec.builder("--" + key.name())
                    .paramLabel("BOOLEAN")
                    .type(String.class)
                    .arity("0..1")
                    .fallbackValue("true")
                    .description(key.help().replace("%", "%%"))
                    .build());
        } else {
            addOption(key.name(), "VALUE", key.help());
        }
    }

    final void addFormat() {
        addOption("format", "FORMAT", "table, csv or json. Default: table.");
    }

    final void addParameters(String label, String arity, String help) {
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel(label)
                .index(arity.equals("0..1") ? "0" : "*")
                .arity(arity)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .description(help)
                .build());
    }

    final List<String> parameters() {
        return parsed().matchedPositionalValue(0, List.<String>of());
    }

    final Optional<String> option(String name) {
        if (!parsed().hasMatchedOption(name)) {
            return Optional.empty();
        }
        // Repeated --limit options are joined into a list. For any other repeated option, the last value counts.
        return Optional.of(
                name.equals(PlanKeys.LIMIT.name())
                        ? String.join(",", parsed().matchedOption(name).stringValues())
                        : parsed().matchedOptionValue(name, ""));
    }

    /** Parses an option that is not a key of the scenario. It cannot be swept, so a list of values is an error. */
    final <T> Optional<T> option(Key<T> key) {
        return option(key.name()).map(text -> Values.list(key, text)).map(values -> {
            if (values.size() > 1) {
                throw new BadInputException(key + " takes one value, not a list");
            }
            return key.check(values.get(0));
        });
    }

    final boolean isSet(Key<Boolean> key) {
        return option(key).orElse(false);
    }

    final Format format() {
        return Values.constant(Format.class, "--format", option("format").orElse("table"));
    }

    final ParseResult parsed() {
        return spec.commandLine().getParseResult();
    }

    final PrintWriter out() {
        return spec.commandLine().getOut();
    }

    final PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
