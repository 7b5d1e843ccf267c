/**
 * A work-stealing executor. {@link dev.skua.runtime.Scheduler} runs independent jobs and fork/join {@link
 * dev.skua.runtime.Task}s under a {@link dev.skua.runtime.StealPolicy}.
 *
 * <p>To read the code, start at the package {@code core}, which has the workers and their loop. {@code idle} puts them to
 * sleep and wakes them, {@code join} has every way of waiting for a task, and {@code queue} has the deques. {@code elastic} notices
 * blocking that nobody announced, and {@code timer} holds jobs for later. None of these
 * is exported.
 */
@NullMarked
package dev.skua.runtime;

import org.jspecify.annotations.NullMarked;
