package dev.skua.experiment.stats;

/** The difference of two means, with the half-width of its 95% interval. */
public record Difference(double mean, double halfWidth) {}
