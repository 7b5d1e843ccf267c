package dev.skua.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;

/** Runs the quick commands once, so that the launcher can archive the classes they load for class data sharing. */
public final class Rehearsal {
    private Rehearsal() {}

    public static void main(String[] arguments) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        List.of(
                        "predict --load 0.5",
                        "predict --load 0.3 --workers 2 --format json",
                        "simulate --workers 2 --load 0.3 --precision 0.2 --format csv",
                        "makespan --runs 2")
                .forEach(line -> Skua.run(nowhere, nowhere, line.split(" ", -1)));
    }
}
