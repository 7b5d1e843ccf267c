package dev.skua.runtime.metrics;

/**
 * A pool's threads at about one moment, without the watcher and the timers' thread.
 *
 * @param active those that run a task, blocked or not
 */
public record Census(int threads, int spares, int active, int blocked) {}
