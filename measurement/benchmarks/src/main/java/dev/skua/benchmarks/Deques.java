package dev.skua.benchmarks;

import dev.skua.runtime.queue.ChaseLevDeque;
import dev.skua.runtime.queue.ForkDeque;
import dev.skua.runtime.queue.JobDeque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The time per item of the deques alone, without a pool. In the groups with two threads a thief steals without pause,
 * and the owner's time is the one that is reported.
 */
@State(Scope.Group)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Deques.ITEMS)
@Fork(
        value = 1,
        jvmArgsPrepend = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 1, time = 800, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 9, time = 100, timeUnit = TimeUnit.MILLISECONDS)
public class Deques {
    static final int ITEMS = 32;

    private final ForkDeque<Object> forks = new ForkDeque<>(2 * ITEMS);
    private final JobDeque<Object> jobs = new JobDeque<>(2 * ITEMS);
    private final JobDeque<Object> stolenJobs = new JobDeque<>(2 * ITEMS);
    private final Object item = new Object();

    @SuppressWarnings("UnnecessaryLambda") // Made once, outside what is timed.
    private final Consumer<Object> drop = stolen -> {};

    private final Tally owner = new Tally();
    private final Tally thief = new Tally();

    /** One thread's count of items pushed minus items taken, padded to have a cache line of its own. */
    private static final class Tally {
        private final long[] cells = new long[17];

        void add(long items) {
            cells[8] += items;
        }
    }

    @TearDown
    public void everyItemIsAccountedFor() {
        Answer.check(forks.size() + jobs.size(), owner.cells[8] + thief.cells[8]);
    }

    private void fill(ChaseLevDeque<Object> deque) {
        for (int i = 0; i < ITEMS; i++) {
            deque.push(item);
        }
        owner.add(ITEMS);
    }

    private static int takeAll(JobDeque<Object> deque) {
        int taken = 0;
        while (deque.take() != null) {
            taken++;
        }
        return taken;
    }

    @Benchmark
    @Group("pushPop")
    public void pushPop() {
        fill(forks);
        while (forks.pop() != null) {
            owner.add(-1);
        }
    }

    @Benchmark
    @Group("pushTake")
    public void pushTake() {
        fill(jobs);
        owner.add(-takeAll(jobs));
    }

    @Benchmark
    @Group("pushSteal")
    public void pushSteal() {
        fill(forks);
        owner.add(-forks.steal(ITEMS, drop));
    }

    /** The time includes taking each stolen item out of the thief's own deque. */
    @Benchmark
    @Group("pushBatchSteal")
    public void pushBatchSteal() {
        fill(jobs);
        jobs.stealInto(stolenJobs, ITEMS);
        owner.add(-takeAll(stolenJobs));
    }

    @Benchmark
    @Group("pushPopAgainstSteal")
    public void owner() {
        pushPop();
    }

    @Benchmark
    @Group("pushPopAgainstSteal")
    public void thief() {
        thief.add(-Math.max(0, forks.steal(1, drop)));
    }

    @Benchmark
    @Group("pushTakeAgainstBatchSteal")
    public void batchOwner() {
        pushTake();
    }

    @Benchmark
    @Group("pushTakeAgainstBatchSteal")
    public void batchThief() {
        jobs.stealInto(stolenJobs, ITEMS / 2);
        thief.add(-takeAll(stolenJobs));
    }
}
