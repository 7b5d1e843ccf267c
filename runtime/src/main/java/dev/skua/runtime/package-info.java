/**
 * A work-stealing executor. {@link dev.skua.runtime.Scheduler} runs independent jobs and fork/join {@link
 * dev.skua.runtime.Task}s under a {@link dev.skua.runtime.StealPolicy}.
 *
 * <p>The packages below this one are not exported. To read the code, start at {@code docs/design.md}.
 */
@NullMarked
package dev.skua.runtime;

import org.jspecify.annotations.NullMarked;
