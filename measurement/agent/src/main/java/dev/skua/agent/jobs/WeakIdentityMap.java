package dev.skua.agent.jobs;

import java.lang.ref.WeakReference;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A concurrent map whose keys are the application's objects. It keeps none of them alive, and calls none of their methods. */
final class WeakIdentityMap<V> {
    private static final class Key extends WeakReference<Object> {
        final int hash;

        Key(Object object) {
            super(object);
            hash = System.identityHashCode(object);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object object = get();
            return this == other || (object != null && other instanceof Key key && key.refersTo(object));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    /** A key for look-ups only. It spares the garbage collector the cost of a weak reference. */
    private record Lookup(Object object) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && key.refersTo(object);
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(object);
        }
    }

    private final ConcurrentHashMap<Object, V> map = new ConcurrentHashMap<>();

    /** Takes no lock. */
    @Nullable
    V get(Object key) {
        return map.isEmpty() ? null : map.get(new Lookup(key));
    }

    @Nullable
    V remove(Object key) {
        return map.remove(new Lookup(key));
    }

    /**
     * Replaces the value atomically. {@code change} receives null if the key has no value, and returns null to remove
     * it.
     */
    @Nullable
    V update(Object key, UnaryOperator<@Nullable V> change) {
        return map.compute(new Key(key), (unused, value) -> change.apply(value));
    }

    /** Like {@link #update}, but does nothing if the key has no value. */
    void updateIfPresent(Object key, UnaryOperator<@Nullable V> change) {
        map.computeIfPresent(new Lookup(key), (unused, value) -> change.apply(value));
    }

    /** Visits the entries whose keys live, and removes the others. */
    void sweep(BiConsumer<Object, V> action) {
        map.forEach((key, value) -> {
            Object object = ((Key) key).get();
            if (object == null) {
                map.remove(key);
            } else {
                action.accept(object, value);
            }
        });
    }
}
