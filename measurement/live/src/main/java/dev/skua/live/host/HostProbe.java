package dev.skua.live.host;

import dev.skua.experiment.scenario.TaskKind;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What this host's clock and scheduler do to a measurement, found in about four seconds. */
public record HostProbe(
        double clockNanos,
        double parkOvershootMicros,
        double parkOvershootP99Micros,
        double stallsPerSecond,
        double stalledShare,
        double longestStallMillis,
        double shortestSpinMicros,
        double shortestSleepMicros,
        double wakeMicros,
        double stealMicros) {

    private static final int CLOCK_READS = 2_000_000;
    private static final int PARKS = 800;
    private static final int TIMER_PARKS = 20;
    private static final long PARK_NANOS = 500_000;
    private static final long SPIN_NANOS = 2_000_000_000;

    /** The shortest gap between two clock readings that a live run counts as a stall. */
    private static final long STALL_NANOS = 100_000;

    /**
     * The shortest usable mean service time, in median overshoots (the time by which a park returns late). From there
     * on, a live mean is within about 5% of its twin's. See {@code docs/measuring.md}.
     */
    private static final double SPIN_OVERSHOOTS = 4;

    private static final double SLEEP_OVERSHOOTS = 40;

    /** Keeps every core busy for two seconds, since that is when a shared host stalls. */
    public static HostProbe measure() throws InterruptedException {
        long start = System.nanoTime();
        long now = start;
        for (int read = 0; read < CLOCK_READS; read++) {
            now = System.nanoTime();
        }
        double clockNanos = (double) (now - start) / CLOCK_READS;
        double[] overshoots = DoubleStream.generate(HostProbe::overshootMicros)
                .limit(PARKS)
                .sorted()
                .toArray();

        LongSummaryStatistics[] gaps =
                new LongSummaryStatistics[Runtime.getRuntime().availableProcessors()];
        List<Thread> spinners = IntStream.range(0, gaps.length)
                .mapToObj(core -> new Thread(() -> gaps[core] = spin()))
                .toList();
        spinners.forEach(Thread::start);
        LongSummaryStatistics all = new LongSummaryStatistics();
        for (int core = 0; core < gaps.length; core++) {
            spinners.get(core).join();
            all.combine(gaps[core]);
        }
        double coreNanos = (double) SPIN_NANOS * gaps.length;
        double median = overshoots[PARKS / 2];
        double least = Math.max(median, clockNanos / 100);
        return new HostProbe(
                clockNanos,
                median,
                overshoots[PARKS * 99 / 100],
                all.getCount() * 1e9 / coreNanos,
                all.getSum() / coreNanos,
                Math.max(0, all.getMax()) / 1e6,
                shortestMicros(TaskKind.SPIN, least),
                shortestMicros(TaskKind.SLEEP, least),
                PoolCosts.wakeMicros(),
                PoolCosts.stealMicros());
    }

    /**
     * How late a park returns at its best: the lower quartile of several tries. A busy host delays only some wake-ups,
     * while a coarse timer delays all of them.
     */
    public static double timerMicros() {
        return DoubleStream.generate(HostProbe::overshootMicros)
                .limit(TIMER_PARKS)
                .sorted()
                .toArray()[TIMER_PARKS / 4];
    }

    /** The shortest usable mean service time on a host whose parks return {@code overshootMicros} late. */
    static double shortestMicros(TaskKind task, double overshootMicros) {
        return (task == TaskKind.SLEEP ? SLEEP_OVERSHOOTS : SPIN_OVERSHOOTS) * overshootMicros;
    }

    private static double overshootMicros() {
        long start = System.nanoTime();
        LockSupport.parkNanos(PARK_NANOS);
        return (System.nanoTime() - start - PARK_NANOS) / 1e3;
    }

    private static LongSummaryStatistics spin() {
        LongSummaryStatistics gaps = new LongSummaryStatistics();
        long start = System.nanoTime();
        for (long last = start, now = start; now - start < SPIN_NANOS; last = now, now = System.nanoTime()) {
            if (now - last >= STALL_NANOS) {
                gaps.accept(now - last);
            }
        }
        return gaps;
    }
}
