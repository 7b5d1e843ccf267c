package dev.skua.experiment.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tests of a live run by its own figures. A run has those for which it has the data. */
public record Checks(
        Check jobsOut,
        @Nullable Check arrivalRate,
        @Nullable Check releaseLag,
        @Nullable Check serviceGiven,
        @Nullable Check littlesLaw) {
    /** It passes if the value is within the tolerance of what is expected. */
    public record Check(double value, double expected, double tolerance, boolean passed) {
        public static Check of(double value, double expected, double tolerance) {
            return new Check(value, expected, tolerance, Math.abs(value - expected) <= tolerance);
        }
    }

    /** What went wrong, in plain words. */
    public List<String> failures() {
        return Stream.of(
                        failure(jobsOut, "not every job ended exactly once"),
                        failure(arrivalRate, "jobs did not arrive at the rate asked for"),
                        failure(releaseLag, "jobs were handed in late"),
                        failure(serviceGiven, "jobs did not run for the time asked for"),
                        failure(littlesLaw, "the sampled queues do not fit the jobs' own times"))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<String> failure(@Nullable Check check, String words) {
        return check == null || check.passed ? Optional.empty() : Optional.of(words);
    }
}
