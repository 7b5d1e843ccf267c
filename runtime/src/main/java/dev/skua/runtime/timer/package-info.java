/** Jobs that are to run later. Start at {@link dev.skua.runtime.timer.Timers}. */
@NullMarked
package dev.skua.runtime.timer;

import org.jspecify.annotations.NullMarked;
