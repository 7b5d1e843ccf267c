package dev.skua.runtime.timer;

import dev.skua.runtime.core.JobFuture;
import dev.skua.runtime.queue.Injector;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A job with a time, and perhaps a period. It is set for its next run only when one has ended, so its runs never
 * overlap.
 */
final class ScheduledJob<T extends @Nullable Object> extends JobFuture<T> implements RunnableScheduledFuture<T> {
    /**
     * The longest delay or period: about seventy years, which is in effect never, and short enough for differences of
     * clock readings not to overflow.
     */
    static final long LONGEST_NANOS = Long.MAX_VALUE / 4;

    /** Written under the lock of the timers, while the job is not among them. */
    volatile long dueNanos;

    private final Timers timers;
    private final long periodNanos;
    private final boolean fixedRate;

    /** Keeps jobs with the same time in the order in which they were scheduled. */
    final long sequence;

    /**
     * The injector that this job was last put in. {@link #position} is about how many jobs had been added to it before.
     * Both are written before the job is queued.
     */
    private @Nullable Injector<Runnable> injector;

    private long position;

    ScheduledJob(Timers timers, Callable<T> job, long delayNanos, long periodNanos, boolean fixedRate, long sequence) {
        super(job);
        this.timers = timers;
        this.periodNanos = Math.min(periodNanos, LONGEST_NANOS);
        this.fixedRate = fixedRate;
        this.sequence = sequence;
        dueNanos = System.nanoTime() + Math.max(0, Math.min(delayNanos, LONGEST_NANOS));
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    void advance() {
        dueNanos = (fixedRate ? dueNanos : System.nanoTime()) + periodNanos;
    }

    /** Must be called just before the job is added to the injector. */
    void noteInjector(Injector<Runnable> next) {
        injector = next;
        position = next.added();
    }

    boolean waitsBehindOthers() {
        return injector != null && injector.taken() < position;
    }

    /**
     * A run out of turn leaves its entry in the injector. That old entry must not start a later run of a periodic job
     * before the later run's turn.
     */
    @Override
    protected boolean isAtItsTurn() {
        return injector == null || injector.taken() > position;
    }

    /** A periodic job does not outlive a shutdown, even if someone runs it by hand. */
    @Override
    @SuppressWarnings("NullAway") // The result of a cancelled job is never read.
    protected T call(Callable<T> job) throws Exception {
        if (isPeriodic() && !timers.isRunning()) {
            cancel(false);
            return null;
        }
        try {
            return job.call();
        } catch (Throwable failure) {
            if (isPeriodic() && !isCancelled() && timers.isRunning()) {
                timers.logEnd(failure);
            }
            throw failure;
        }
    }

    @Override
    protected boolean repeats() {
        return isPeriodic();
    }

    @Override
    protected void repeat() {
        try {
            if (!timers.rearm(this)) {
                cancel(false);
            }
        } catch (OutOfMemoryError | StackOverflowError e) {
            fail(e);
            timers.logEnd(e);
        }
    }

    @Override
    protected void done() {
        super.done();
        timers.forget(this);
    }

    @Override
    public boolean isPeriodic() {
        return periodNanos != 0;
    }

    @Override
    public long getDelay(TimeUnit unit) {
        return unit.convert(dueNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
        if (other instanceof ScheduledJob<?> job) {
            long later = dueNanos - job.dueNanos;
            return later != 0 ? Long.signum(later) : Long.compare(sequence, job.sequence);
        }
        return Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
    }
}
