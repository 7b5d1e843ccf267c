package dev.skua.runtime.policy;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * The ticks at which one worker's probes end: a Poisson process for each group that it may ask, fixed in time by a seed. An
 * idle worker waits for the first tick to come, which is an exponential time away whatever has happened. So a live run and
 * a simulation that share the seed make the same probes, and do so again after one of them has been held up. Not thread-safe.
 *
 * <p>Time is cut into slots of one mean gap, each with a generator of its own, so a tick is found in constant time.
 */
public final class ProbeClock {
    /** From this many slots on, a double no longer tells the ticks apart. */
    private static final double MOST_SLOTS = 0x1p52;

    private final long key;
    private double tick = Double.NaN;
    private SplittableRandom choices;

    // The unit of time in which the last idle spell began, and how many began in it before.
    private long unit = Long.MIN_VALUE;
    private int spells;

    public ProbeClock(long seed, int replication, int attempt, int worker) {
        key = mix(mix(mix(mix(0, seed), replication), attempt), worker);
        choices = new SplittableRandom(key);
    }

    private static long mix(long key, long part) {
        return new SplittableRandom(key + part).nextLong();
    }

    /** The first tick after a time, for probes of a group at a rate. Infinite if the rate is 0. */
    public double tickAfter(double time, int group, double rate) {
        if (rate == 0 || time * rate >= MOST_SLOTS) {
            return rate == 0 ? Double.POSITIVE_INFINITY : time;
        }
        for (long slot = (long) Math.floor(time * rate); ; slot++) {
            SplittableRandom ticks = new SplittableRandom(mix(mix(~key, group), slot));
            for (double offset = ticks.nextExponential(); offset < 1; offset += ticks.nextExponential()) {
                long mark = ticks.nextLong();
                if ((slot + offset) / rate > time) {
                    choices = new SplittableRandom(mark);
                    tick = (slot + offset) / rate;
                    return tick;
                }
            }
        }
    }

    /**
     * Fresh random numbers for the choices at a time: the tick last asked for, once it has come, or the start of an
     * idle spell.
     */
    public RandomGenerator choicesAt(double time) {
        if (time == tick) {
            return choices;
        }
        spells = (long) time == unit ? spells + 1 : 0;
        unit = (long) time;
        return new SplittableRandom(mix(mix(key, unit), spells));
    }
}
