package dev.skua.live.run;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The buffer that a memory task walks through by pointer chasing. One worker touches it first, so the kernel puts it on
 * that worker's NUMA node. Its cache lines form one random cycle, and each step depends on the one before, so a step
 * costs the latency of wherever the memory is. The buffer is off the heap, so that the garbage collector cannot move
 * it.
 */
final class MemoryWalk {
    /** The steps between two checks for due arrivals: about ten microseconds. */
    static final int STRETCH = 100;

    private static final int LINE_BYTES = 64;

    /** The largest buffer, which exceeds one core's share of any last-level cache. */
    private static final long MOST_BYTES = 64 << 20;

    private static final int TRIALS = 41;
    private static final int TRIAL_STRETCHES = 50;

    private final ByteBuffer lines;
    private final double stepNanos;

    /** Allocates and times the memory on the calling thread, while the other workers do the same. */
    MemoryWalk(int workers) {
        int count = (int) (Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 2 / workers) / LINE_BYTES);
        lines = ByteBuffer.allocateDirect(count * LINE_BYTES).order(ByteOrder.nativeOrder());
        SplittableRandom random = new SplittableRandom(1);
        // Sattolo's shuffle, which gives a single cycle.
        for (int line = 1; line < count; line++) {
            int earlier = random.nextInt(line) * LINE_BYTES;
            lines.putInt(line * LINE_BYTES, lines.getInt(earlier)).putInt(earlier, line * LINE_BYTES);
        }
        long[] trials = new long[TRIALS];
        for (int trial = 0, place = 0; trial < TRIALS; trial++) {
            long start = System.nanoTime();
            for (int stretch = 0; stretch < TRIAL_STRETCHES; stretch++) {
                place = walk(place, STRETCH);
                trials[trial] = System.nanoTime() - start;
            }
        }
        Arrays.sort(trials);
        stepNanos = (double) trials[TRIALS / 2] / (TRIAL_STRETCHES * STRETCH);
    }

    long stepsIn(long nanos) {
        return Math.round(nanos / stepNanos);
    }

    int randomPlace() {
        return ThreadLocalRandom.current().nextInt(lines.capacity() / LINE_BYTES) * LINE_BYTES;
    }

    int walk(int from, int steps) {
        int place = from;
        for (int step = 0; step < steps; step++) {
            place = lines.getInt(place);
        }
        return place;
    }
}
