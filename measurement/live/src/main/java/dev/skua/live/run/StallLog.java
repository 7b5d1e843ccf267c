package dev.skua.live.run;

import dev.skua.experiment.result.Stalls;
import dev.skua.experiment.result.Stalls.Stall;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.ToLongFunction;

/** Totals of a measurement's stalls, with the longest ones, the JVM's GC pauses and the kernel's throttling. */
public final class StallLog {
    private static final int LISTED = 100;

    private final PriorityQueue<Stall> longest = new PriorityQueue<>(Comparator.comparingDouble(Stall::millis));
    private final long[] seen;
    private final long gcCountBefore = collectors(GarbageCollectorMXBean::getCollectionCount);
    private final long gcMillisBefore = collectors(GarbageCollectorMXBean::getCollectionTime);
    private double totalMillis;

    StallLog(int workers) {
        seen = new long[workers + 1];
    }

    /** Records a stall. For the submitter thread, {@code worker} is the number of workers, one past the last index. */
    public void add(int worker, long startNanos, long endNanos) {
        seen[worker]++;
        totalMillis += (endNanos - startNanos) / 1e6;
        longest.add(new Stall(startNanos / 1e9, (endNanos - startNanos) / 1e6, worker));
        if (longest.size() > LISTED) {
            longest.remove();
        }
    }

    public Stalls figures(Optional<Double> throttledMillis) {
        return new Stalls(
                Arrays.stream(seen).sum(),
                totalMillis,
                longest.stream().mapToDouble(Stall::millis).max().orElse(0),
                collectors(GarbageCollectorMXBean::getCollectionCount) - gcCountBefore,
                collectors(GarbageCollectorMXBean::getCollectionTime) - gcMillisBefore,
                throttledMillis.orElse(null),
                Arrays.stream(seen, 0, seen.length - 1).boxed().toList(),
                longest.stream()
                        .sorted(Comparator.comparingDouble(Stall::atSeconds))
                        .toList());
    }

    private static long collectors(ToLongFunction<GarbageCollectorMXBean> figure) {
        // Some collectors also list their concurrent work, which pauses nothing.
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                .filter(bean -> !bean.getName().contains("Cycles"))
                .mapToLong(figure)
                .sum();
    }
}
