package dev.skua.experiment.result;

/**
 * Tries to steal, by outcome, over a whole run.
 *
 * @param succeeded tries that took at least one job
 * @param empty tries that found nothing to take
 * @param lostRace tries that saw a job and lost it to another taker
 * @param remote those that succeeded on another group
 */
public record StealCounts(long succeeded, long empty, long lostRace, long jobsMoved, long remote) {}
