package dev.skua.agent;

import dev.skua.agent.file.EventKind;
import dev.skua.agent.file.Journal;
import dev.skua.agent.jobs.Tracker;
import dev.skua.agent.libraries.ForkJoinPools;
import dev.skua.agent.libraries.Futures;
import dev.skua.agent.libraries.Hikari;
import dev.skua.agent.libraries.Jetty;
import dev.skua.agent.libraries.SkuaPools;
import dev.skua.agent.libraries.ThreadPools;
import dev.skua.agent.libraries.Tomcat;
import dev.skua.agent.libraries.VirtualThreads;
import dev.skua.agent.weaving.Access;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Weaver;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * One recording. Starting it instruments the classes and starts one thread. That thread writes the file, lets the last
 * jobs end, restores the classes, and exits.
 */
public final class Session {
    private static final Duration TICK = Duration.ofMillis(100);

    /** The events are written out after this long at the latest. */
    private static final Duration FLUSH_EVERY = Duration.ofSeconds(1);

    /** The recording ends once its file exceeds this size, because the application needs the disk too. */
    private static final long MOST_BYTES = 1L << 30;

    /**
     * How long to wait for unfinished jobs at the end of a recording. Dropping them would leave out the slowest jobs.
     */
    private static final Duration LONGEST_DRAIN = Duration.ofSeconds(10);

    /** The longest that the shutdown hook waits for the file to be completed. */
    private static final Duration LONGEST_EXIT = Duration.ofSeconds(2);

    private final Control control;
    private final Options options;
    private final Journal journal;
    private final Tracker tracker;
    private final Weaver weaver;
    private final Thread thread = new Thread(this::run, "skua-agent");
    private final Thread onExit = new Thread(this::exit, "skua-agent-exit");
    private volatile boolean isExiting;
    private long flushedAt;

    private Session(Control control, Options options, Journal journal, Instrumentation instrumentation)
            throws ReflectiveOperationException {
        this.control = control;
        this.options = options;
        this.journal = journal;
        tracker = new Tracker(journal);
        Access access = new Access(instrumentation);
        List<Library> libraries = new ArrayList<>(List.of(
                ThreadPools.of(tracker),
                ForkJoinPools.of(tracker),
                Futures.of(tracker.joins),
                Tomcat.of(tracker, access),
                Jetty.of(tracker, access, journal::note),
                Hikari.of(tracker, access),
                SkuaPools.of(tracker)));
        if (Runtime.version().feature() >= 21) {
            libraries.add(VirtualThreads.of(tracker));
        }
        weaver = new Weaver(instrumentation, access, libraries, journal::note);
    }

    /** {@link Agent} calls this in the recording's own class loader. It returns once the classes are changed. */
    public static void start(String text, Instrumentation instrumentation) {
        Control control = Control.of(text);
        try {
            Options options = control.prepare();
            Journal journal = new Journal(options.out());
            boolean hasBegun = false;
            try {
                hasBegun = new Session(control, options, journal, instrumentation).begin();
            } finally {
                if (!hasBegun) {
                    journal.close();
                }
            }
        } catch (IllegalArgumentException e) {
            control.failed("nothing is recorded: " + e.getMessage());
        } catch (IOException e) {
            control.failed("nothing is recorded, since the JVM cannot write the file: " + e);
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            control.failed("nothing is recorded, since the agent does not work on this JVM: " + e);
        }
    }

    private boolean begin() throws ReflectiveOperationException, IOException {
        if (!weaver.install()) {
            control.failed("another recording of this JVM is running; wait until it has ended");
            return false;
        }
        boolean hasBegun = false;
        try {
            if (options.delay().isZero()) {
                open();
            }
            thread.setDaemon(true);
            journal.setWriter(thread);
            Runtime.getRuntime().addShutdownHook(onExit);
            thread.start();
            hasBegun = true;
        } finally {
            if (!hasBegun) {
                weaver.remove();
            }
        }
        return true;
    }

    private void open() throws IOException {
        long now = journal.now();
        journal.add(event ->
                event.begin(EventKind.START, now, now).put(Runtime.getRuntime().availableProcessors()));
        tracker.setOpen(true);
        control.opened(options.out());
    }

    private void run() {
        try {
            try (journal) {
                try {
                    record();
                } finally {
                    restore();
                }
                tracker.holds.endAll();
                journal.flush();
            }
            control.ended(tracker.pools.summaries(), journal.notes());
        } catch (Throwable failure) {
            control.failed("the recording ended early, and its file has the jobs until then: " + failure);
        }
    }

    private void record() throws IOException {
        if (!options.delay().isZero()) {
            work(options.delay(), control::wantsStop);
            open();
        }
        work(options.duration(), () -> control.wantsStop() || journal.written() > MOST_BYTES);
        if (journal.written() > MOST_BYTES) {
            journal.note("the recording ended early, when its file had reached 1 GB");
        }
        tracker.setOpen(false);
        work(LONGEST_DRAIN, tracker::hasSettled);
    }

    private void work(Duration longest, BooleanSupplier isDone) throws IOException {
        long end = journal.now() + longest.toNanos();
        while (journal.now() < end && !isExiting && !isDone.getAsBoolean()) {
            LockSupport.parkNanos(Math.min(TICK.toNanos(), end - journal.now()));
            // The application may interrupt all threads. That must not make this loop spin.
            boolean unused = Thread.interrupted();
            try {
                tracker.tick();
            } catch (RuntimeException failure) {
                journal.note("the agent failed with " + failure.getClass().getSimpleName()
                        + " when it read the pools' sizes or the threads' states");
            }
            if (journal.now() - flushedAt > FLUSH_EVERY.toNanos() || journal.buffered() > Journal.FLUSH_BYTES) {
                flushedAt = journal.now();
                journal.flush();
            }
        }
    }

    /** A JVM that exits needs no classes restored. */
    private void restore() throws IllegalAccessException {
        tracker.setOpen(false);
        if (!isExiting) {
            weaver.remove();
            try {
                Runtime.getRuntime().removeShutdownHook(onExit);
            } catch (IllegalStateException exiting) {
                // The hook is running, and waits for this thread.
            }
        }
    }

    private void exit() {
        isExiting = true;
        LockSupport.unpark(thread);
        try {
            thread.join(LONGEST_EXIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
