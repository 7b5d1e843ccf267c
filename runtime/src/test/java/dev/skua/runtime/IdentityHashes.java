package dev.skua.runtime;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jetbrains.kotlinx.lincheck.strategy.managed.BaseObjectTracker;
import org.jetbrains.kotlinx.lincheck.strategy.managed.ManagedStrategy;

/**
 * Lincheck gives every new object the identity hash 1, so that hash tables behave alike in all runs. Its own table of
 * objects then takes linear time at each access. Objects whose hashes no protocol reads can keep their own.
 */
final class IdentityHashes {
    private IdentityHashes() {}

    /** Applies to the objects that any thread creates from now on. */
    static void overwrite(boolean isOn) {
        try {
            // This class is on the boot class path, and only while Lincheck runs.
            Class<?> threads = Class.forName("sun.nio.ch.lincheck.ThreadDescriptor");
            Object thread = threads.getMethod("getCurrentThreadDescriptor").invoke(null);
            Object strategy = threads.getMethod("getEventTracker").invoke(thread);
            Method tracker = ManagedStrategy.class.getDeclaredMethod("getObjectTracker");
            tracker.setAccessible(true);
            Field flag = BaseObjectTracker.class.getDeclaredField("shouldOverwriteNewObjectsIdentityHashCode");
            flag.setAccessible(true);
            flag.set(tracker.invoke(strategy), isOn);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this version of Lincheck tracks objects in another way", e);
        }
    }
}
