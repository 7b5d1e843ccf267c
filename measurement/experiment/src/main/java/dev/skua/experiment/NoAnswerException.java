package dev.skua.experiment;

import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Scenario;

/** An engine has no number to give. */
public final class NoAnswerException extends RuntimeException {
    public final Verdict verdict;

    /** Whether a smaller model of the same system might have one. */
    public final boolean isTooLarge;

    public NoAnswerException(Verdict verdict, String reason) {
        this(verdict, reason, false);
    }

    private NoAnswerException(Verdict verdict, String reason, boolean isTooLarge) {
        super(reason);
        this.verdict = verdict;
        this.isTooLarge = isTooLarge;
    }

    public static NoAnswerException tooLarge(String reason) {
        return new NoAnswerException(Verdict.UNSUPPORTED, reason, true);
    }

    public static NoAnswerException unsupported(String reason) {
        return new NoAnswerException(Verdict.UNSUPPORTED, reason);
    }

    public Result asResult(EngineKind engine, Scenario scenario) {
        return Result.refusal(engine, scenario, verdict, String.valueOf(getMessage()));
    }
}
