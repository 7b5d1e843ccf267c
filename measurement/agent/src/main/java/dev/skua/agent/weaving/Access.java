package dev.skua.agent.weaving;

import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Reads the objects of libraries that the agent is not compiled against. A member that is missing throws. */
public final class Access {
    private record Member(Class<?> type, String name) {}

    private final Map<Member, Field> fields = new ConcurrentHashMap<>();
    private final Instrumentation instrumentation;

    public Access(Instrumentation instrumentation) {
        this.instrumentation = instrumentation;
    }

    /** Opens the class's package to the agent's own class loader, and to no other. */
    void open(Class<?> type) {
        Module own = Access.class.getModule();
        if (!type.getModule().isOpen(type.getPackageName(), own)) {
            instrumentation.redefineModule(
                    type.getModule(),
                    Set.of(),
                    Map.of(),
                    Map.of(type.getPackageName(), Set.of(own)),
                    Set.of(),
                    Map.of());
        }
    }

    /** The value of a field, which must not be null. */
    public Object field(Object owner, String name) {
        try {
            return Objects.requireNonNull(fields.computeIfAbsent(new Member(owner.getClass(), name), this::find)
                    .get(owner));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private Field find(Member member) {
        for (Class<?> type = member.type; type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(member.name)) {
                    open(type);
                    field.setAccessible(true);
                    return field;
                }
            }
        }
        throw new IllegalStateException(member + " does not exist");
    }

    /** The result of a public method that takes nothing and returns no null. */
    public Object call(Object owner, String getter) {
        try {
            var method = owner.getClass().getMethod(getter);
            open(method.getDeclaringClass());
            method.setAccessible(true);
            return Objects.requireNonNull(method.invoke(owner));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    public int number(Object owner, String getter) {
        return (Integer) call(owner, getter);
    }
}
