package dev.skua.runtime.metrics;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The listeners that are told how long each job waited and ran. Jobs are timed only while there is a listener. */
public final class JobTimers {
    /** Hears of each job, on the thread that ran it. */
    public interface Listener {
        void record(long waitNanos, long runNanos);
    }

    private final Map<Object, Listener> listeners = new HashMap<>();
    private volatile @Nullable Listener all;

    /** Sets who hears of every later job under this key; null for nobody. */
    public synchronized void set(Object key, @Nullable Listener listener) {
        listeners.compute(key, (same, earlier) -> listener);
        publish();
    }

    /** Removes this listener, unless another has taken its key. */
    public synchronized void remove(Object key, Listener listener) {
        listeners.remove(key, listener);
        publish();
    }

    private void publish() {
        List<Listener> now = List.copyOf(listeners.values());
        all = now.isEmpty() ? null : (waitNanos, runNanos) -> now.forEach(each -> each.record(waitNanos, runNanos));
    }

    /** All the listeners as one, or null if there is none. */
    public @Nullable Listener listener() {
        return all;
    }
}
