package dev.skua.models;

import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Verdict;

/** A model has no number to give. */
final class NoAnswerException extends RuntimeException {
    final Verdict verdict;

    NoAnswerException(Verdict verdict, String reason) {
        super(reason);
        this.verdict = verdict;
    }

    static NoAnswerException unsupported(String reason) {
        return new NoAnswerException(Verdict.UNSUPPORTED, reason);
    }

    Result asResult(String engine, Scenario scenario) {
        return Result.refusal(engine, scenario, verdict, String.valueOf(getMessage()));
    }
}
