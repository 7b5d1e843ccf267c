package dev.skua.runtime.recording;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;
import jdk.jfr.FlightRecorder;
import org.jspecify.annotations.Nullable;

/**
 * Records the jobs of one pool. Loading an event's class would start Flight Recorder, which takes a good part of a second,
 * and fails without its module. So no such class is touched until someone else has started it.
 */
public final class PoolRecorder {
    /** The size of a pool that has no fixed one. */
    public static final int NO_SIZE = 0;

    private static final boolean HAS_MODULE =
            ModuleLayer.boot().findModule("jdk.jfr").isPresent();

    private final IntSupplier size;
    private final AtomicLong jobs = new AtomicLong();
    private volatile String name;

    static {
        boolean unused = isOn(); // Links the call now, and not on some job's full stack.
    }

    public PoolRecorder(String name, IntSupplier size) {
        this.name = name;
        this.size = size;
    }

    public void rename(String newName) {
        name = newName;
    }

    /** Whether the agent or Flight Recorder wants jobs. */
    public static boolean isOn() {
        return AgentHooks.isOn() || hasFlightRecording();
    }

    static boolean hasFlightRecording() {
        try {
            return HAS_MODULE && FlightRecorder.isInitialized() && JobEvent.isWanted();
        } catch (LinkageError unusable) {
            return false; // As after a first use on a full stack. Jobs matter more than their record.
        }
    }

    /** The record of a job that is submitted now; null if nothing is being recorded. */
    public @Nullable JobRecord submitted() {
        JobRecord event = flightRecord();
        Object job = AgentHooks.isOn() ? AgentHooks.submitted(this, name, size.getAsInt()) : null;
        return job == null ? event : new AgentRecord(job, event);
    }

    /** As {@link #submitted}, but for Flight Recorder alone, without the agent. */
    @Nullable
    JobRecord flightRecord() {
        return hasFlightRecording() ? JobEvent.submitted(name, size.getAsInt(), jobs.incrementAndGet()) : null;
    }

    /** A job that the agent follows, and Flight Recorder perhaps too. */
    private record AgentRecord(Object job, @Nullable JobRecord event) implements JobRecord {
        @Override
        public void started() {
            AgentHooks.started(job);
            if (event != null) {
                event.started();
            }
        }

        @Override
        public void ended() {
            AgentHooks.ended(job);
            if (event != null) {
                event.ended();
            }
        }
    }
}
