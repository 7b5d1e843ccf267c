package dev.skua.models;

import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Verdict;

/** A model has no number to give. */
final class NoAnswerException extends RuntimeException {
    final Verdict verdict;

    /** Whether a smaller model of the same system might have one. */
    final boolean isTooLarge;

    NoAnswerException(Verdict verdict, String reason) {
        this(verdict, reason, false);
    }

    private NoAnswerException(Verdict verdict, String reason, boolean isTooLarge) {
        super(reason);
        this.verdict = verdict;
        this.isTooLarge = isTooLarge;
    }

    static NoAnswerException tooLarge(String reason) {
        return new NoAnswerException(Verdict.UNSUPPORTED, reason, true);
    }

    static NoAnswerException unsupported(String reason) {
        return new NoAnswerException(Verdict.UNSUPPORTED, reason);
    }

    Result asResult(String engine, Scenario scenario) {
        return Result.refusal(engine, scenario, verdict, String.valueOf(getMessage()));
    }
}
