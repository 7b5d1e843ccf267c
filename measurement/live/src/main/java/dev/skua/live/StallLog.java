package dev.skua.live;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The stalls of a cell in figures, with the longest few and what the JVM and the kernel admit to. */
final class StallLog {
    private static final int LISTED = 100;
    private static final Pattern THROTTLED = Pattern.compile("(?m)^throttled_(usec|time) (\\d+)");

    /** A stall of one thread, from a time in seconds since its pass began. */
    record Stall(double atSeconds, double millis, int worker) {}

    private final PriorityQueue<Stall> longest = new PriorityQueue<>(Comparator.comparingDouble(Stall::millis));
    private final long[] seen;
    private final long gcCountBefore = collectors(GarbageCollectorMXBean::getCollectionCount);
    private final long gcMillisBefore = collectors(GarbageCollectorMXBean::getCollectionTime);
    private final OptionalDouble throttledBefore = throttledMillis(Host.cgroupFile("cpu.stat"));
    private double totalMillis;

    StallLog(int workers) {
        seen = new long[workers + 1];
    }

    /** The submitter counts as the worker after the last. */
    void add(int worker, long startNanos, long endNanos) {
        seen[worker]++;
        totalMillis += (endNanos - startNanos) / 1e6;
        longest.add(new Stall(startNanos / 1e9, (endNanos - startNanos) / 1e6, worker));
        if (longest.size() > LISTED) {
            longest.remove();
        }
    }

    Map<String, Object> figures() {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("count", Arrays.stream(seen).sum());
        figures.put("totalMillis", totalMillis);
        figures.put(
                "longestMillis",
                longest.stream().mapToDouble(Stall::millis).max().orElse(0));
        figures.put("gcPauses", collectors(GarbageCollectorMXBean::getCollectionCount) - gcCountBefore);
        figures.put("gcMillis", collectors(GarbageCollectorMXBean::getCollectionTime) - gcMillisBefore);
        throttledMillis(Host.cgroupFile("cpu.stat"))
                .ifPresent(after -> figures.put("throttledMillis", after - throttledBefore.orElse(0)));
        figures.put("byWorker", Arrays.stream(seen, 0, seen.length - 1).boxed().toList());
        figures.put(
                "longest",
                longest.stream()
                        .sorted(Comparator.comparingDouble(Stall::atSeconds))
                        .toList());
        return figures;
    }

    private static long collectors(ToLongFunction<GarbageCollectorMXBean> figure) {
        // Some collectors also list their concurrent work, which pauses nothing.
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                .filter(bean -> !bean.getName().contains("Cycles"))
                .mapToLong(figure)
                .sum();
    }

    /** From a cpu.stat file of either version of cgroups. */
    static OptionalDouble throttledMillis(String stat) {
        Matcher line = THROTTLED.matcher(stat);
        return line.find()
                ? OptionalDouble.of(
                        Long.parseLong(line.group(2)) / (line.group(1).equals("usec") ? 1e3 : 1e6))
                : OptionalDouble.empty();
    }
}
