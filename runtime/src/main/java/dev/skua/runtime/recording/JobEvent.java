package dev.skua.runtime.recording;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;

/** Its name and its fields are a stored format. */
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

    static {
        CpuClock.load();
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

    @Override
    public void started() {
        long now = System.nanoTime();
        waitTime = now - sinceNanos;
        sinceNanos = now;
        cpuTime = CpuClock.read(now);
    }

    @Override
    public void ended() {
        long now = System.nanoTime();
        runTime = now - sinceNanos;
        cpuTime = cpuTime < 0 ? UNKNOWN : Math.max(0, Math.min(runTime, CpuClock.read(now) - cpuTime));
        commit();
    }
}
