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
 * Shows on standard error how many cells of a sweep are done, and about how much time is left. On a terminal it keeps
 * one line up to date; elsewhere it writes a line every ten seconds. A sweep that ends within a second prints nothing.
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

    /**
     * The nanoseconds that the finished cells were expected to take. The ratio of {@link #taken}, their real time, to
     * this corrects the estimate for the other cells.
     */
    private double expected;

    private double taken;
    private int done;
    private int shownWidth;
    private boolean closed;

    Progress(PrintWriter err, List<Scenario> cells, List<Engine> engines, int threads) {
        this.err = err;
        this.cells = cells.size();
        this.threads = threads;
        // Ask for each estimate once, in advance: SharedTime forgets what a cell needs when the cell takes its share.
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

    /**
     * Whether standard error is a terminal. {@code System.console()} cannot tell: it depends on standard output, which
     * is often redirected while standard error is not.
     */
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
                "Finished " + done + " of " + cells + ", " + time(total / 1e9, (System.nanoTime() - startNanos) / 1e9);
        erase();
        err.print(terminal ? line : line + System.lineSeparator());
        shownWidth = terminal ? line.length() : 0;
        err.flush();
    }

    /** The time left, as in "about 1:30 left". Once the estimate is exceeded, the time spent, as in "2:05 so far". */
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
