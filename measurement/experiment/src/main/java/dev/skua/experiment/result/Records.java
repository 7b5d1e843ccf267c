package dev.skua.experiment.result;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import org.jspecify.annotations.Nullable;

/** Reads a record's components by reflection, for checks that visit every figure of a result, whatever its kind. */
public final class Records {
    private Records() {}

    public static @Nullable Object read(Record record, RecordComponent part) {
        try {
            Method accessor = part.getAccessor();
            accessor.setAccessible(true);
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("a record's accessor failed", e);
        }
    }
}
