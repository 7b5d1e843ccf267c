package dev.skua.experiment.result;

/** How far a result can be trusted. */
public enum Verdict {
    OK,
    /** The figures stand, but the interval is wider than asked for, or cannot be relied on. */
    IMPRECISE,
    /** The host disturbed the measurement. */
    NOISY,
    /** The load cannot be served, so there is no steady state to report. */
    OVERLOADED,
    /** The engine cannot answer this question. */
    UNSUPPORTED,
    /** No pool meets the goal of a plan. */
    UNREACHABLE
}
