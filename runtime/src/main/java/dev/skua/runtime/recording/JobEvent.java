package dev.skua.runtime.recording;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/** The Flight Recorder event of one job. Its name and its fields are a stored format: recordings hold them. */
@Name("dev.skua.Job")
@Label("Job")
@Category("Skua")
@Description("A job of a thread pool, from its submission to its end")
@StackTrace(false)
final class JobEvent extends Event implements JobRecord {
    /** Flight Recorder's mark for a time that is not known. */
    private static final long UNKNOWN = Long.MIN_VALUE;

    @Label("Pool")
    String pool = "";

    @Label("Workers")
    @Description("The size of the pool, or 0 if it has no fixed one")
    int workers;

    @Label("Number")
    @Description("Counts the pool's recorded submissions, so that a missing job shows")
    long number;

    @Label("Wait")
    @Timespan
    long waitTime;

    @Label("Run Time")
    @Timespan
    long runTime;

    @Label("CPU Time")
    @Timespan
    long cpuTime;

    /** When the present phase began. */
    private transient long sinceNanos;

    /** Null unless the job is running and counts. */
    private transient @Nullable ThreadState runner;

    private transient @Nullable String outerPool;

    static {
        ThreadState.load();
    }

    static boolean isWanted() {
        return new JobEvent().isEnabled();
    }

    static JobRecord submitted(String pool, int workers, long number) {
        JobEvent event = new JobEvent();
        event.pool = pool;
        event.workers = workers;
        event.number = number;
        event.begin();
        event.sinceNanos = System.nanoTime();
        return event;
    }

    /** A job that runs inside another of its pool is part of that one's run time, and would else count twice. */
    @Override
    public void started() {
        ThreadState thread = ThreadState.own();
        if (pool.equals(thread.pool)) {
            return;
        }
        long now = System.nanoTime();
        waitTime = now - sinceNanos;
        sinceNanos = now;
        cpuTime = thread.cpuNanos(now);
        runner = thread;
        outerPool = thread.pool;
        thread.pool = pool;
    }

    @Override
    public void ended() {
        ThreadState thread = runner;
        if (thread == null) {
            return;
        }
        thread.pool = outerPool;
        long now = System.nanoTime();
        runTime = now - sinceNanos;
        cpuTime = cpuTime < 0 ? UNKNOWN : Math.max(0, Math.min(runTime, thread.cpuNanos(now) - cpuTime));
        commit();
    }
}
