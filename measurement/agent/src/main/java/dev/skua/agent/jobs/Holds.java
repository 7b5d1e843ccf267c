package dev.skua.agent.jobs;

import dev.skua.agent.file.EventKind;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows each use of a connection, from the request for it to its return. Any thread may return it. */
public final class Holds {
    private record Hold(Pool pool, long job, long askedAt, long gotAt) {}

    private final WeakIdentityMap<Hold> open = new WeakIdentityMap<>();
    private final Tracker tracker;

    Holds(Tracker tracker) {
        this.tracker = tracker;
    }

    /**
     * Call when the current thread asks for a connection. Pass the connection to the returned callback, or null if the
     * request failed. Returns null if this use is not recorded.
     */
    public @Nullable Consumer<@Nullable Object> ask(Pool pool) {
        ThreadState thread = tracker.own();
        Job job = thread.job;
        if (!tracker.records(job)) {
            return null;
        }
        long askedAt = tracker.journal.now();
        thread.waitsForConnection = true;
        return connection -> {
            thread.waitsForConnection = false;
            Hold hold = new Hold(pool, job == null ? 0 : job.id(), askedAt, tracker.journal.now());
            if (connection == null) {
                write(hold, false);
            } else {
                tracker.begun.increment();
                open.update(connection, none -> hold);
            }
        };
    }

    /** A second return of one connection does nothing. */
    public void giveBack(Object connection) {
        Hold hold = open.remove(connection);
        if (hold != null) {
            write(hold, true);
            tracker.ended.increment();
        }
    }

    /** Writes the uses that have not ended, such as that of a listener which keeps its connection. */
    public void endAll() {
        open.sweep((connection, hold) -> giveBack(connection));
    }

    private void write(Hold hold, boolean isAcquired) {
        long now = tracker.journal.now();
        byte[] name = tracker.pools.nameOf(hold.pool);
        hold.pool.written.increment();
        tracker.journal.add(event -> event.begin(EventKind.HOLD, hold.askedAt, now)
                .putUtf8(name)
                .put(hold.pool.size)
                .put(hold.gotAt - hold.askedAt)
                .put(hold.job)
                .put(isAcquired));
    }

    void sweep() {
        open.sweep((connection, hold) -> {});
    }
}
