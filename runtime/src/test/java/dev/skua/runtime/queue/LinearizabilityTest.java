package dev.skua.runtime.queue;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Lincheck's model checker on an owner and two thieves, from a capacity of 1 and across the wrap of the indices. It
 * explores interleavings under sequential consistency; the stress tests cover the memory model.
 */
public class LinearizabilityTest {
    private static final long NEAR_WRAP = Long.MAX_VALUE - 1;

    private static ModelCheckingOptions options(Class<?> specification) {
        return new ModelCheckingOptions()
                .threads(3)
                .actorsPerThread(3)
                .actorsBefore(3)
                .actorsAfter(3)
                .iterations(Integer.getInteger("lincheck.scenarios", 10))
                .invocationsPerIteration(400)
                .checkObstructionFreedom(true)
                .sequentialSpecification(specification);
    }

    @Tag("long")
    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void theForkDequeIsLinearizableAndObstructionFree() {
        options(Plain.class).check(Forks.class);
    }

    @Tag("long")
    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void theJobDequeIsLinearizableAndObstructionFree() {
        options(Plain.class).check(Jobs.class);
    }

    /** What both deques must look like. Items are numbered in the order of their pushes. */
    public static class Plain {
        private final Deque<Integer> items = new ArrayDeque<>(List.of(-2, -1));
        private int next;

        public void push() {
            items.add(next++);
        }

        public void tidy() {}

        public Integer pop() {
            return items.pollLast();
        }

        public Integer take() {
            return items.poll();
        }

        public Integer steal() {
            return items.poll();
        }

        public String stealTwo() {
            return items.poll() + " " + items.poll();
        }
    }

    public abstract static class Subject<D extends ChaseLevDeque<Integer>> {
        final D deque;
        private int next;

        Subject(D deque) {
            this.deque = deque;
            deque.push(-2);
            deque.push(-1);
        }

        @Operation(nonParallelGroup = "owner")
        public void push() {
            deque.push(next++);
        }

        @Operation(nonParallelGroup = "owner")
        public void tidy() {
            deque.sweep();
            deque.shrink();
        }
    }

    /** A batch of forks is a series of single steals by design, so only those are linearizable. */
    public static class Forks extends Subject<ForkDeque<Integer>> {
        public Forks() {
            super(new ForkDeque<>(1, NEAR_WRAP, item -> false));
        }

        @Operation(nonParallelGroup = "owner")
        public Integer pop() {
            return deque.pop();
        }

        @Operation
        public Integer steal() {
            Integer[] taken = {null};
            int outcome;
            do {
                outcome = deque.steal(1, item -> taken[0] = item);
            } while (outcome == ChaseLevDeque.LOST_RACE);
            return taken[0];
        }
    }

    public static class Jobs extends Subject<JobDeque<Integer>> {
        public Jobs() {
            super(new JobDeque<>(1, NEAR_WRAP));
        }

        @Operation(nonParallelGroup = "owner")
        public Integer take() {
            return deque.take();
        }

        @Operation
        public String stealTwo() {
            JobDeque<Integer> taken = new JobDeque<>(2);
            int outcome;
            do {
                outcome = deque.stealInto(taken, 2);
            } while (outcome == ChaseLevDeque.LOST_RACE);
            return taken.take() + " " + taken.take();
        }
    }
}
