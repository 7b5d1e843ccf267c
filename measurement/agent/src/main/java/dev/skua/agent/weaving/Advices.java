package dev.skua.agent.weaving;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Field;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.implementation.bytecode.assign.Assigner;
import org.jspecify.annotations.Nullable;

/**
 * The code that Byte Buddy copies into the application's methods. It names only types of the JDK and the {@link HookTable},
 * which every class loader sees, and it swallows whatever a hook throws.
 */
@SuppressWarnings("UnusedVariable") // An assignment to a parameter changes the method into which the code is copied.
final class Advices {
    /** Marks the parameter that stands for the field of the {@link HookTable}. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface Table {}

    /** Marks the parameter that receives the probe's index in the {@link HookTable}. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface Slot {}

    private Advices() {}

    static Advice of(Probe.Effect effect, Field table, int slot) {
        return Advice.withCustomMapping()
                .bind(Table.class, table)
                .bind(Slot.class, slot)
                .to(
                        switch (effect) {
                            case OBSERVE -> Observe.class;
                            case ANSWER -> Answer.class;
                            case REPLACE_TASK -> ReplaceTask.class;
                            case NONE -> throw new IllegalArgumentException("the probe changes nothing");
                        });
    }

    static final class Observe {
        private Observe() {}

        @Advice.OnMethodEnter(suppress = Throwable.class)
        static @Nullable Object enter(
                @Table BiFunction<Object, Object[], Object> @Nullable [] table,
                @Slot int slot,
                @Advice.This(optional = true) @Nullable Object self,
                @Advice.Origin Class<?> type,
                @Advice.AllArguments Object[] arguments) {
            BiFunction<Object, Object[], Object>[] hooks = table;
            return hooks == null ? null : hooks[slot].apply(self != null ? self : type, arguments);
        }

        @SuppressWarnings("unchecked")
        @Advice.OnMethodExit(onThrowable = Throwable.class, suppress = Throwable.class)
        static void exit(
                @Advice.Enter @Nullable Object exit,
                @Advice.Return(typing = Assigner.Typing.DYNAMIC) Object result,
                @Advice.Thrown Throwable thrown) {
            if (exit != null) {
                ((BiConsumer<Object, Throwable>) exit).accept(result, thrown);
            }
        }
    }

    static final class Answer {
        private Answer() {}

        @Advice.OnMethodExit(suppress = Throwable.class)
        static void exit(
                @Table BiFunction<Object, Object[], Object> @Nullable [] table,
                @Slot int slot,
                @Advice.Origin Class<?> type,
                @Advice.AllArguments Object[] arguments,
                @Advice.Return(readOnly = false, typing = Assigner.Typing.DYNAMIC) Object result) {
            BiFunction<Object, Object[], Object>[] hooks = table;
            Object answer = hooks == null ? null : hooks[slot].apply(type, arguments);
            if (answer != null) {
                result = answer;
            }
        }
    }

    static final class ReplaceTask {
        private ReplaceTask() {}

        @Advice.OnMethodEnter(suppress = Throwable.class)
        static void enter(
                @Table BiFunction<Object, Object[], Object> @Nullable [] table,
                @Slot int slot,
                @Advice.Origin Class<?> type,
                @Advice.AllArguments Object[] arguments,
                @Advice.Argument(value = 3, readOnly = false) Runnable task) {
            BiFunction<Object, Object[], Object>[] hooks = table;
            Object replacement = hooks == null ? null : hooks[slot].apply(type, arguments);
            if (replacement != null) {
                task = (Runnable) replacement;
            }
        }
    }
}
