package dev.skua.agent.weaving;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.BiFunction;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.dynamic.scaffold.subclass.ConstructorStrategy;
import org.jspecify.annotations.Nullable;

/**
 * The one static field through which changed classes reach the agent. Its class lies in {@code java.lang}, because every
 * class loader sees that package. The class has no code, and is all that stays of a recording: its field is null between
 * recordings.
 */
final class HookTable {
    private static final String CLASS = "java.lang.SkuaAgentHooks";
    private static final String FIELD = "hooks";

    final Field field;

    HookTable(Access access) throws ReflectiveOperationException {
        field = holder(access).getField(FIELD);
    }

    private static Class<?> holder(Access access) throws IllegalAccessException {
        try {
            return Class.forName(CLASS, true, null);
        } catch (ClassNotFoundException firstRecording) {
            access.open(Object.class);
            return MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup())
                    .defineClass(new ByteBuddy(ClassFileVersion.JAVA_V17)
                            .subclass(Object.class, ConstructorStrategy.Default.NO_CONSTRUCTORS)
                            .name(CLASS)
                            .defineField(
                                    FIELD, BiFunction[].class, Modifier.PUBLIC | Modifier.STATIC | Modifier.VOLATILE)
                            .make()
                            .getBytes());
        }
    }

    /** Fills the table, unless another recording has it. */
    boolean claim(List<BiFunction<Object, @Nullable Object[], @Nullable Object>> hooks) throws IllegalAccessException {
        synchronized (field.getDeclaringClass()) {
            boolean isFree = field.get(null) == null;
            if (isFree) {
                field.set(null, hooks.toArray(new BiFunction<?, ?, ?>[0]));
            }
            return isFree;
        }
    }

    void release() throws IllegalAccessException {
        field.set(null, null);
    }
}
