package dev.skua.stress;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.openjdk.jcstress.JCStress;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.runners.TestList;

/**
 * Runs jcstress with the given options, and then checks what jcstress does not: it names the tests that were left out
 * for lack of CPUs, and fails if none ran or if a weakened copy (a test whose name ends in {@code Weakened}) never
 * showed its bug.
 */
public final class StressRun {
    private static final String WEAKENED = "Weakened";

    private StressRun() {}

    public static void main(String[] arguments) throws Exception {
        Options options = new Options(arguments);
        if (!options.parse()) {
            System.exit(2);
        }
        JCStress stress = new JCStress(options);
        stress.run(); // Throws if a test saw a forbidden outcome.

        Collection<TestResult> results = read(options.getResultFile());
        int ran = 0;
        int uncaught = 0;
        for (String test : stress.getTests()) {
            List<TestResult> own = results.stream()
                    .filter(result -> result.getName().equals(test))
                    .toList();
            long samples = own.stream().mapToLong(TestResult::getTotalCount).sum();
            if (samples == 0) {
                System.out.printf(
                        "LEFT OUT  %s: it needs %d CPUs%n",
                        test, TestList.getInfo(test).threads());
                continue;
            }
            ran++;
            boolean weakened = test.endsWith(WEAKENED);
            boolean caught = own.stream().anyMatch(result -> result.grading().hasInteresting);
            uncaught += weakened && !caught ? 1 : 0;
            System.out.printf(
                    Locale.ROOT,
                    "%-9s %s: %,d samples%n",
                    !weakened ? "holds" : caught ? "caught" : "UNCAUGHT",
                    test,
                    samples);
        }
        System.out.printf(
                "%d passed, %d failed, %d skipped%n",
                ran - uncaught, uncaught, stress.getTests().size() - ran);
        System.exit(ran > 0 && uncaught == 0 ? 0 : 1);
    }

    private static Collection<TestResult> read(String file) throws IOException, ClassNotFoundException {
        InProcessCollector results = new InProcessCollector();
        if (Files.exists(Path.of(file))) {
            DiskReadCollector reader = new DiskReadCollector(file, results);
            reader.dump();
            reader.close();
        }
        return results.getTestResults();
    }
}
