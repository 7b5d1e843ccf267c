package dev.skua.experiment.stats;

import dev.skua.experiment.result.QueueLengths;
import dev.skua.experiment.result.StealCounts;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.runtime.policy.StealRules;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What the workers of each group did: the time that they spent at each load, and counts of their steals and arrivals.
 * Totals only grow, so the activity in a stretch of a run is the difference of two snapshots.
 */
@SuppressWarnings("EnumOrdinal") // The counts are an array by kind, since the simulator adds to them at every event.
public final class Activity {
    public enum Count {
        STEALS,
        EMPTY,
        LOST_RACE,
        MOVED,
        REMOTE,
        OFFERED,
        DROPPED
    }

    private final double[][] timeAtLoad;
    private final long[][] counts;

    public Activity(int groups) {
        timeAtLoad = new double[groups][16];
        counts = new long[groups][Count.values().length];
    }

    public void spend(int group, int load, double time) {
        if (load >= timeAtLoad[group].length) {
            timeAtLoad[group] = Arrays.copyOf(timeAtLoad[group], 2 * load);
        }
        timeAtLoad[group][load] += time;
    }

    public void count(int group, Count count, long amount) {
        counts[group][count.ordinal()] += amount;
    }

    /** Adds the other's totals, or subtracts them for a sign of -1, and returns this. */
    public Activity add(Activity other, int sign) {
        for (int group = 0; group < counts.length; group++) {
            for (int load = 0; load < other.timeAtLoad[group].length; load++) {
                spend(group, load, sign * other.timeAtLoad[group][load]);
            }
            for (Count count : Count.values()) {
                count(group, count, sign * other.counts[group][count.ordinal()]);
            }
        }
        return this;
    }

    public Activity copy() {
        return new Activity(counts.length).add(this, 1);
    }

    private long total(IntPredicate groups, Count count) {
        return IntStream.range(0, counts.length)
                .filter(groups)
                .mapToLong(group -> counts[group][count.ordinal()])
                .sum();
    }

    StreamFigures.Queues figures(IntPredicate groups, StealRules rules) {
        double[] times = new double
                [Arrays.stream(timeAtLoad).mapToInt(each -> each.length).max().orElseThrow()];
        IntStream.range(0, counts.length).filter(groups).forEach(group -> {
            for (int load = 0; load < timeAtLoad[group].length; load++) {
                times[load] += Math.max(0, timeAtLoad[group][load]);
            }
        });
        double workerTime = Arrays.stream(times).sum();
        StealCounts steals = new StealCounts(
                total(groups, Count.STEALS),
                total(groups, Count.EMPTY),
                total(groups, Count.LOST_RACE),
                total(groups, Count.MOVED),
                total(groups, Count.REMOTE));
        long offered = total(groups, Count.OFFERED);
        long admitted = offered - total(groups, Count.DROPPED);
        long tries = steals.succeeded() + steals.empty() + steals.lostRace();
        return new StreamFigures.Queues(
                workerTime > 0 ? 1 - times[0] / workerTime : null,
                workerTime > 0 ? QueueLengths.of(times, null) : null,
                workerTime > 0 && !rules.isEager() ? tries / workerTime : null,
                steals,
                offered - admitted,
                admitted > 0 ? (double) steals.jobsMoved() / admitted : null,
                offered > 0 && rules.capacity() != StealRules.UNBOUNDED ? 1 - (double) admitted / offered : null);
    }
}
