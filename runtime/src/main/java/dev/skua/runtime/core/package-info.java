/**
 * The workers and their loop. {@link dev.skua.runtime.core.Pool} routes submissions. A {@link
 * dev.skua.runtime.core.Worker} is what one thread owns, and its {@link dev.skua.runtime.core.Remote} is what the other
 * threads may touch. {@code WorkerLoop} drives a worker through its states, and {@code Dispatch} says which task is next.
 * {@link dev.skua.runtime.core.Wakeups} calls sleepers and spares, {@link dev.skua.runtime.core.Roster} makes the
 * threads, and {@link dev.skua.runtime.core.Lifecycle} shuts it all down.
 */
@NullMarked
package dev.skua.runtime.core;

import org.jspecify.annotations.NullMarked;
