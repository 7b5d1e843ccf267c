package dev.skua.experiment.result;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LiveDoubt;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The self-checks of a live run, made from its own figures. A check is null if the run lacks the data for it. */
public record Checks(
        Check jobsOut,
        @Nullable Check arrivalRate,
        @Nullable Check releaseLag,
        @Nullable Check serviceGiven,
        @Nullable Check littlesLaw) {
    /** One check, which passes if the value is within the tolerance of the expected one. */
    public record Check(double value, double expected, double tolerance, boolean passed) {
        public static Check of(double value, double expected, double tolerance) {
            return new Check(value, expected, tolerance, Math.abs(value - expected) <= tolerance);
        }
    }

    public List<Doubt> failures() {
        return Stream.of(
                        failure(jobsOut, LiveDoubt.Plain.JOBS_LOST),
                        failure(arrivalRate, LiveDoubt.Plain.WRONG_RATE),
                        failure(releaseLag, LiveDoubt.Plain.LATE_RELEASE),
                        failure(serviceGiven, LiveDoubt.Plain.WRONG_SERVICE),
                        failure(littlesLaw, LiveDoubt.Plain.QUEUES_DO_NOT_FIT))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Doubt> failure(@Nullable Check check, Doubt failure) {
        return check == null || check.passed ? Optional.empty() : Optional.of(failure);
    }
}
