/** The counts and timers behind {@link dev.skua.runtime.Stats} and the Micrometer binding. */
@NullMarked
package dev.skua.runtime.metrics;

import org.jspecify.annotations.NullMarked;
