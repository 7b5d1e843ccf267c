package dev.skua.runtime;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects the warnings about the scheduler of one name, until it is closed. */
final class Warnings extends Handler implements AutoCloseable {
    final List<String> messages = new CopyOnWriteArrayList<>();

    private final Logger logger = Logger.getLogger(Scheduler.class.getName());
    private final String name;

    Warnings(String name) {
        this.name = name;
        logger.addHandler(this);
    }

    @Override
    public void publish(LogRecord entry) {
        if (entry.getMessage().contains(name)) {
            messages.add(entry.getMessage() + (entry.getThrown() == null ? "" : " " + entry.getThrown()));
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
    }
}
