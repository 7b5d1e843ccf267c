package dev.skua.runtime;

import dev.skua.runtime.recording.RecordedExecutor;
import java.util.Objects;
import java.util.concurrent.ExecutorService;

/**
 * Records the jobs of any pool with Java Flight Recorder, as {@code dev.skua.Job} events, which {@code skua plan} reads. A
 * {@link Scheduler} records itself.
 *
 * <pre>{@code
 * ExecutorService pool = Recorder.wrap(Executors.newFixedThreadPool(64), "requests");
 * }</pre>
 */
public final class Recorder {
    private Recorder() {}

    /**
     * Returns a view of the pool that records, under the given name, every job submitted through it. While no recording
     * runs, jobs reach the pool unchanged. During a recording, the pool's queue and hooks see a wrapper in the place of
     * each job. A pool that records already, as a {@link Scheduler} does, is returned as it is, and records under this
     * name from then on.
     *
     * @throws IllegalArgumentException if the pool has a priority queue, which could not order the wrappers
     */
    public static ExecutorService wrap(ExecutorService pool, String name) {
        Objects.requireNonNull(name, "name");
        if (Objects.requireNonNull(pool, "pool") instanceof Scheduler scheduler) {
            scheduler.pool.recorder.rename(name);
            return scheduler;
        } else if (pool instanceof RecordedExecutor wrapped) {
            wrapped.rename(name);
            return wrapped;
        }
        return new RecordedExecutor(pool, name);
    }
}
