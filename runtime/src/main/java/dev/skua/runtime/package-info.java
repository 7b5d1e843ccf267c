/**
 * A work-stealing executor. {@link dev.skua.runtime.Scheduler} runs independent jobs and fork/join {@link
 * dev.skua.runtime.Task}s under a {@link dev.skua.runtime.StealPolicy}.
 *
 * <p>To read the code, start at {@code Pool}, which routes submissions to {@code Station}s. A {@code Worker} is the
 * thread that serves a station. When it runs dry, {@code EagerLoop} (or {@code PacedLoop}, for the harness) decides
 * when to steal, and {@code Thief} does it. {@code Joiner} is the slow path of a join, {@code Crew} owns the threads,
 * and {@code Lifecycle} shuts it all down.
 */
@NullMarked
package dev.skua.runtime;

import org.jspecify.annotations.NullMarked;
