package dev.skua.experiment;

import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A time limit on a thread's work. Every long-running loop of a solver or a simulation calls {@link #check}. */
public final class Deadline {
    /** A shorter limit would be used up by loading classes. */
    private static final Duration LEAST = Duration.ofSeconds(1);

    private static final ThreadLocal<@Nullable Deadline> CURRENT = new ThreadLocal<>();

    private final Duration time;
    private final LongSupplier nanoClock;
    private final long startNanos;

    public Deadline(Duration time) {
        this(time, System::nanoTime);
    }

    public Deadline(Duration time, LongSupplier nanoClock) {
        this.time = time;
        this.nanoClock = nanoClock;
        startNanos = nanoClock.getAsLong();
    }

    /**
     * A deadline that starts at this call and lasts the scenario's duration, but at least a second. It is for work that
     * yields no figure at all unless it finishes.
     */
    public static Deadline of(Scenario scenario) {
        return new Deadline(Collections.max(List.of(scenario.get(Keys.DURATION), LEAST)));
    }

    public boolean isOver() {
        return !allowsTimes(1);
    }

    /** Whether the time spent so far, multiplied by {@code times}, would still be within the limit. */
    public boolean allowsTimes(int times) {
        return nanoClock.getAsLong() - startNanos <= time.toNanos() / times;
    }

    /** Does the work under this limit, on the calling thread. */
    public <T> T get(Supplier<T> work) {
        Deadline outer = CURRENT.get();
        CURRENT.set(this);
        try {
            return work.get();
        } finally {
            CURRENT.set(outer);
        }
    }

    public void run(Runnable work) {
        boolean unused = get(() -> {
            work.run();
            return true;
        });
    }

    /** Throws {@link NoAnswerException} if the calling thread's time is over. */
    public static void check() {
        Deadline current = CURRENT.get();
        if (current != null && current.isOver()) {
            throw NoAnswerException.unsupported(new LoadDoubt.TakesTooLong(current.time));
        }
    }
}
