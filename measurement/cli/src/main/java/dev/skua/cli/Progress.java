package dev.skua.cli;

import dev.skua.experiment.Engine;
import dev.skua.experiment.Words;
import dev.skua.experiment.scenario.Scenario;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Says on standard error how far a sweep is, and about how long is left. On a terminal it keeps one line up to date;
 * elsewhere it writes a line now and then. It says nothing of a sweep that is over at once.
 */
final class Progress implements AutoCloseable {
    private static final long TERMINAL_PERIOD_MILLIS = 1000;
    private static final long LOG_PERIOD_MILLIS = 10_000;

    private final PrintWriter err;
    private final Map<Scenario, Double> expectedNanos = new HashMap<>();
    private final int cells;
    private final int threads;
    private final double expectedInAll;
    private final boolean terminal = errorGoesToTerminal();
    private final Thread ticker = new Thread(this::tick, "skua-progress");
    private final long startNanos = System.nanoTime();

    /** Of the cells done; their ratio corrects what is expected of the rest. */
    private double expected;

    private double taken;
    private int done;
    private int shownWidth;
    private boolean closed;

    Progress(PrintWriter err, List<Scenario> cells, List<Engine> engines, int threads) {
        this.err = err;
        this.cells = cells.size();
        this.threads = threads;
        // Asked once, since a budget no longer knows a cell that has had its share.
        cells.forEach(cell -> expectedNanos.put(
                cell,
                engines.stream()
                        .mapToDouble(
                                engine -> (double) engine.expectedTime(cell).toNanos())
                        .sum()));
        expectedInAll =
                expectedNanos.values().stream().mapToDouble(Double::doubleValue).sum();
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

    synchronized void finished(Scenario cell, long nanos) {
        done++;
        expected += expectedNanos.getOrDefault(cell, 0.0);
        taken += (double) nanos;
    }

    private void tick() {
        try {
            Thread.sleep(TERMINAL_PERIOD_MILLIS);
            while (true) {
                show();
                Thread.sleep(terminal ? TERMINAL_PERIOD_MILLIS : LOG_PERIOD_MILLIS);
            }
        } catch (InterruptedException e) {
            // The sweep is over.
        }
    }

    private synchronized void show() {
        if (closed) {
            return;
        }
        double total = expectedInAll * (expected > 0 ? taken / expected : 1) / threads;
        String line =
                done + " of " + cells + " cells done, " + time(total / 1e9, (System.nanoTime() - startNanos) / 1e9);
        erase();
        err.print(terminal ? line : line + System.lineSeparator());
        shownWidth = terminal ? line.length() : 0;
        err.flush();
    }

    /** Once the guess has been passed, it is worth nothing. */
    static String time(double expectedSeconds, double spentSeconds) {
        boolean isLate = spentSeconds >= expectedSeconds;
        long seconds = (long) (isLate ? spentSeconds : Math.ceil(expectedSeconds - spentSeconds));
        return Words.format(isLate ? "%d:%02d so far" : "about %d:%02d left", seconds / 60, seconds % 60);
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
        closed = true;
        erase();
    }
}
