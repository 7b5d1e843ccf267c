package dev.skua.stress;

import dev.skua.runtime.queue.ChaseLevDeque;
import dev.skua.runtime.queue.ForkDeque;
import dev.skua.runtime.queue.JobDeque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Fills and empties deques of distinct powers of two. */
final class Items {
    private Items() {}

    static <D extends ChaseLevDeque<Integer>> D fill(D deque, int count) {
        for (int i = 0; i < count; i++) {
            deque.push(1 << i);
        }
        return deque;
    }

    static int orZero(@Nullable Integer item) {
        return item == null ? 0 : item;
    }

    static int steal(ForkDeque<Integer> deque, int most) {
        int[] sum = {0};
        deque.steal(most, item -> sum[0] += item);
        return sum[0];
    }

    static int steal(JobDeque<Integer> deque, int most) {
        JobDeque<Integer> own = new JobDeque<>(4);
        deque.stealInto(own, most);
        return rest(own);
    }

    static int rest(ForkDeque<Integer> deque) {
        int sum = 0;
        while (!deque.isEmpty()) {
            sum += Objects.requireNonNull(deque.pop());
        }
        return sum;
    }

    static int rest(JobDeque<Integer> deque) {
        int sum = 0;
        while (!deque.isEmpty()) {
            sum += Objects.requireNonNull(deque.take());
        }
        return sum;
    }
}
