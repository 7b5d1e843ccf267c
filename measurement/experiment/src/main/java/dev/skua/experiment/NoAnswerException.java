package dev.skua.experiment;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Scenario;

/** An engine has no number to give. */
public final class NoAnswerException extends RuntimeException {
    public final Verdict verdict;
    public final transient Doubt doubt;

    /** Whether the model was too large to solve, so that a smaller model of the same system might give an answer. */
    public final boolean isTooLarge;

    public NoAnswerException(Verdict verdict, Doubt reason) {
        this(verdict, reason, false);
    }

    private NoAnswerException(Verdict verdict, Doubt reason, boolean isTooLarge) {
        super(reason.text());
        doubt = reason;
        this.verdict = verdict;
        this.isTooLarge = isTooLarge;
    }

    public static NoAnswerException tooLarge(Doubt reason) {
        return new NoAnswerException(Verdict.UNSUPPORTED, reason, true);
    }

    public static NoAnswerException unsupported(Doubt reason) {
        return new NoAnswerException(Verdict.UNSUPPORTED, reason);
    }

    public Result asResult(EngineKind engine, Scenario scenario) {
        return Result.refusal(engine, scenario, verdict, doubt);
    }
}
