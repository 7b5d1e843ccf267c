package dev.skua.cli;

import dev.skua.cli.input.Suggestions;
import dev.skua.cli.output.Json;
import dev.skua.experiment.BadInputException;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. The exit status is 0 when done, 1 on a failure and 2 for bad input. */
public final class Skua {
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    private static final String NO_MEMORY =
            "out of memory; use fewer workers or jobs, or give the JVM more memory, as with JAVA_OPTS=-Xmx8g";
    private static final byte[] NO_MEMORY_LINE =
            ("skua: " + NO_MEMORY + System.lineSeparator()).getBytes(StandardCharsets.UTF_8);

    private Skua() {}

    public static void main(String[] arguments) {
        // Every option is a string, so picocli need not look for Groovy closures or load its type converters.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", ".*");
        PrintWriter err = writer(System.err);
        Thread.setDefaultUncaughtExceptionHandler((thread, problem) -> {
            if (isOutOfMemory(problem)) {
                haltForMemory();
            }
            problem.printStackTrace(err);
        });
        System.exit(run(writer(System.out), err, arguments));
    }

    /** Reports that memory ran out, without allocating, and halts. The lock lets only the first thread print. */
    private static synchronized void haltForMemory() {
        System.err.write(NO_MEMORY_LINE, 0, NO_MEMORY_LINE.length);
        Runtime.getRuntime().halt(FAILED);
    }

    private static boolean isOutOfMemory(@Nullable Throwable problem) {
        return problem != null && (problem instanceof OutOfMemoryError || isOutOfMemory(problem.getCause()));
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(stream, true, StandardCharsets.UTF_8);
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        CommandSpec root = CommandSpec.create()
                .name("skua")
                .versionProvider(() -> new String[] {"skua " + Json.VERSION})
                .mixinStandardHelpOptions(true);
        root.usageMessage()
                .description(
                        "Compares work-stealing policies in theory, in simulation and on real threads, and finds how many threads and connections a service needs.")
                .footer(
                        "%nExamples:",
                        "  skua compare",
                        "  skua predict --policy steal-one,steal-half --load 0.5..0.9:0.1",
                        "  skua compare --help");
        Commands.neededBy(arguments).forEach(command -> root.addSubcommand(command.spec.name(), command.spec));
        CommandLine line = new CommandLine(root)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setParameterExceptionHandler((problem, words) -> complain(err, describe(problem), BAD_INPUT))
                .setExecutionExceptionHandler((problem, command, parsed) -> fail(err, problem));
        if (arguments.length == 0) {
            line.usage(err);
            return BAD_INPUT;
        }
        int status = line.execute(arguments);
        out.flush();
        return out.checkError() && status == 0 ? complain(err, "standard output could not be written", FAILED) : status;
    }

    private static String describe(ParameterException problem) {
        if (!(problem instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return String.valueOf(problem.getMessage());
        }
        String word = unmatched.getUnmatched().get(0).split("=", 2)[0];
        CommandSpec spec = problem.getCommandLine().getCommandSpec();
        if (word.startsWith("-")) {
            return Suggestions.unknown("option", word, spec.optionsMap().keySet());
        }
        return spec.subcommands().isEmpty()
                ? "unexpected argument '" + word + "'; write lists with commas and no spaces"
                : Suggestions.unknown("command", word, spec.subcommands().keySet());
    }

    private static int fail(PrintWriter err, Exception problem) {
        if (isOutOfMemory(problem)) {
            return complain(err, NO_MEMORY, FAILED);
        }
        if (problem instanceof BadInputException) {
            return complain(err, String.valueOf(problem.getMessage()), BAD_INPUT);
        }
        if (problem instanceof IOException) {
            return complain(err, String.valueOf(problem.getMessage()), FAILED);
        }
        problem.printStackTrace(err);
        return FAILED;
    }

    private static int complain(PrintWriter err, String message, int status) {
        err.println("skua: " + message.replaceAll("\\R", " "));
        return status;
    }
}
