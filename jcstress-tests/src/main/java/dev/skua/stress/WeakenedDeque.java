package dev.skua.stress;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A fork deque that can make two well-known mistakes, to show that the tests can see them: a pop with no fence, and a
 * batch stolen with one compare-and-set. The item at index i is {@code 1 << i}.
 */
final class WeakenedDeque {
    private final AtomicInteger top = new AtomicInteger();
    private final AtomicInteger bottom;

    WeakenedDeque(int items) {
        bottom = new AtomicInteger(items);
    }

    /** Without the fence, the read of top can pass the write of bottom. */
    int pop(boolean fenced) {
        int last = bottom.getPlain() - 1;
        bottom.setRelease(last);
        if (fenced) {
            VarHandle.fullFence();
        }
        int start = top.getAcquire();
        if (last > start) {
            return 1 << last;
        }
        boolean won = last == start && top.compareAndSet(start, start + 1);
        bottom.setRelease(last + 1);
        return won ? 1 << last : 0;
    }

    /** Takes the whole batch with one compare-and-set, which is right only for a batch of one. */
    int steal(int most) {
        int start = top.get();
        int count = Math.min(bottom.get() - start, most);
        return count > 0 && top.compareAndSet(start, start + count) ? ((1 << count) - 1) << start : 0;
    }
}
