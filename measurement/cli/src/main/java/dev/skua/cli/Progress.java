package dev.skua.cli;

import dev.skua.experiment.Engine;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Says on standard error how far a sweep is, and about how long is left. On a terminal it keeps one line up to date;
 * elsewhere it writes a line now and then. It says nothing of a sweep that is over at once.
 */
final class Progress implements AutoCloseable {
    private static final long TERMINAL_PERIOD_MILLIS = 1000;
    private static final long LOG_PERIOD_MILLIS = 10_000;

    private final PrintWriter err;
    private final List<Scenario> cells;
    private final boolean terminal = errorGoesToTerminal();
    private final Thread ticker = new Thread(this::tick, "skua-progress");

    /** Per engine, the time expected of the cells not yet begun; and of those done, the time expected and taken. */
    private final Map<Engine, Pace> paces = new LinkedHashMap<>();

    private @Nullable Pace current;
    private int cell;
    private long begunNanos;
    private long expectedNanos;
    private int shownWidth;

    private static final class Pace {
        double ahead;
        double expected;
        double taken;

        double scale() {
            return expected > 0 ? taken / expected : 1;
        }
    }

    Progress(PrintWriter err, List<Scenario> cells, List<Engine> engines) {
        this.err = err;
        this.cells = cells;
        for (Engine engine : engines) {
            Pace pace = new Pace();
            pace.ahead = cells.stream()
                    .mapToDouble(each -> (double) engine.expectedTime(each).toNanos())
                    .sum();
            paces.put(engine, pace);
        }
        ticker.setDaemon(true);
        ticker.start();
    }

    /** System.console() speaks of standard output, which is often redirected while standard error is not. */
    private static boolean errorGoesToTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts|tty).*");
        } catch (IOException e) {
            return false;
        }
    }

    synchronized void begin(int index, Engine engine) {
        long now = System.nanoTime();
        if (current != null) {
            current.expected += (double) expectedNanos;
            current.taken += (double) (now - begunNanos);
        }
        cell = index;
        begunNanos = now;
        expectedNanos = engine.expectedTime(cells.get(index)).toNanos();
        current = Objects.requireNonNull(paces.get(engine));
        current.ahead -= (double) expectedNanos;
    }

    private void tick() {
        try {
            Thread.sleep(TERMINAL_PERIOD_MILLIS);
            while (true) {
                show();
                Thread.sleep(terminal ? TERMINAL_PERIOD_MILLIS : LOG_PERIOD_MILLIS);
            }
        } catch (InterruptedException closed) {
            // The sweep is over.
        }
    }

    private synchronized void show() {
        if (current == null) {
            return;
        }
        double left = Math.max(0, expectedNanos * current.scale() - (double) (System.nanoTime() - begunNanos));
        left += paces.values().stream()
                .mapToDouble(pace -> pace.ahead * pace.scale())
                .sum();
        long seconds = (long) Math.ceil(left / 1e9);
        String line =
                Words.format("cell %d of %d, about %d:%02d left", cell + 1, cells.size(), seconds / 60, seconds % 60);
        erase();
        err.print(terminal ? line : line + System.lineSeparator());
        shownWidth = terminal ? line.length() : 0;
        err.flush();
    }

    private void erase() {
        if (shownWidth > 0) {
            err.print("\r" + " ".repeat(shownWidth) + "\r");
            err.flush();
        }
    }

    @Override
    public synchronized void close() {
        ticker.interrupt();
        current = null;
        erase();
    }
}
