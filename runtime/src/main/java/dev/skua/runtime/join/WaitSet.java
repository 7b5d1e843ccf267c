package dev.skua.runtime.join;

import dev.skua.runtime.core.StackRoom;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The threads that wait for one event. Once it has come the set is closed, and nobody can wait in it again. */
final class WaitSet {
    /** Links the sets that a worker could not close for lack of stack. Only that worker uses it. */
    @Nullable
    WaitSet nextOwed;

    private final List<Waiter> waiters = new ArrayList<>(1);
    private boolean closed;

    synchronized void add(Waiter waiter) {
        if (closed) {
            waiter.woken = true;
        } else {
            waiters.add(waiter);
        }
    }

    /** After this, the set does nothing more to the waiter's thread. */
    synchronized void remove(Waiter waiter) {
        waiters.remove(waiter);
    }

    /** Wakes every waiter, or throws {@link StackOverflowError} and wakes none. It allocates nothing. */
    synchronized void close() {
        StackRoom.ensure();
        closed = true;
        while (!waiters.isEmpty()) {
            waiters.remove(waiters.size() - 1).wake();
        }
    }
}
