package dev.skua.planner.question;

/** What more traffic means. */
public enum GrowthKind {
    /** The same jobs come faster, so bursts get shorter. */
    SPEED,
    /** More jobs come in the same stretches of time, so bursts get larger. */
    SIZE,
    /** Independent copies of the traffic are added, so bursts get more frequent. */
    COPIES
}
