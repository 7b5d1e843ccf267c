package dev.skua.runtime.metrics;

/** What the meters read from a pool. */
public interface Metered {
    /** The counts of the whole pool, indexed by the constants of {@link Counters}. */
    long[] totals();

    Census census();

    /** How many more jobs may wait. */
    int placesLeft();

    int workers();

    int maxSpares();
}
