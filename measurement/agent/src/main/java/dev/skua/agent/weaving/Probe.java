package dev.skua.agent.weaving;

import java.util.function.BiConsumer;
import java.util.function.Function;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.matcher.ElementMatcher;
import net.bytebuddy.matcher.ElementMatchers;
import org.jspecify.annotations.Nullable;

/**
 * An instrumentation point: some methods of one class, and the hook that the agent runs when they are called. This is
 * unrelated to a thief's probe in work stealing.
 *
 * @param coversSubclasses whether methods that override these are observed too
 */
public record Probe(
        String className,
        ElementMatcher<? super MethodDescription> methods,
        Effect effect,
        boolean coversSubclasses,
        Hook hook) {
    /** What becomes of a hook's result, unless that is null. */
    enum Effect {
        /** The result is an {@link Exit}, which runs when the method ends. */
        OBSERVE,
        /** The method returns the result in place of its own. */
        ANSWER,
        /** The result replaces the method's fourth argument, which is a {@code Runnable}. */
        REPLACE_TASK,
        /** The method is not changed. It only has to exist. */
        NONE
    }

    /** Runs at the start of a method. For a static method, {@code self} is its class. */
    public interface Hook {
        @Nullable
        Object call(Object self, @Nullable Object[] arguments);
    }

    /** Runs at the end of a method, with its result or with what it throws. */
    public interface Exit extends BiConsumer<@Nullable Object, @Nullable Throwable> {
        /** Runs the action however the method ends. */
        static @Nullable Exit always(@Nullable Runnable action) {
            return action == null ? null : (result, thrown) -> action.run();
        }
    }

    public interface Observer {
        @Nullable
        Exit enter(Object self, @Nullable Object[] arguments);
    }

    public static Probe around(String className, ElementMatcher<? super MethodDescription> methods, Observer observer) {
        return new Probe(className, methods, Effect.OBSERVE, false, observer::enter);
    }

    public static Probe before(
            String className,
            ElementMatcher<? super MethodDescription> methods,
            BiConsumer<Object, @Nullable Object[]> action) {
        return around(className, methods, (self, arguments) -> {
            action.accept(self, arguments);
            return null;
        });
    }

    public static Probe answering(
            String className, String method, Function<@Nullable Object[], @Nullable Object> answer) {
        return new Probe(
                className,
                ElementMatchers.named(method),
                Effect.ANSWER,
                false,
                (self, arguments) -> answer.apply(arguments));
    }

    public static Probe replacingTask(String className, ElementMatcher<? super MethodDescription> methods, Hook hook) {
        return new Probe(className, methods, Effect.REPLACE_TASK, false, hook);
    }

    /** A probe that only requires the method to exist. Versions of the library that lack the method are skipped. */
    public static Probe requiring(String className, String method) {
        return new Probe(className, ElementMatchers.named(method), Effect.NONE, false, (self, arguments) -> null);
    }

    public Probe withSubclasses() {
        return new Probe(className, methods, effect, true, hook);
    }
}
