/**
 * Workers, tasks and the ways to wait for them, which all need one another. {@code docs/design.md} defines the terms.
 *
 * <ul>
 *   <li>A fork and its join: {@link dev.skua.runtime.core.Joiner} and {@link dev.skua.runtime.core.Fork};
 *       {@code JoinWait} if a thief has taken the task.
 *   <li>A job: {@link dev.skua.runtime.core.Admission} queues it, {@code Dispatcher} picks it, and {@code JobRunner}
 *       runs it.
 *   <li>Sleeping and waking: {@code WorkerLoop}, {@link dev.skua.runtime.core.IdleWorkers} and
 *       {@link dev.skua.runtime.core.Signals}.
 *   <li>Shutdown: {@link dev.skua.runtime.core.Lifecycle}.
 * </ul>
 *
 * <p>A comment that begins "Model check:" names a step that a test takes out, to show that the model checks notice.
 */
@NullMarked
package dev.skua.runtime.core;

import org.jspecify.annotations.NullMarked;
