/**
 * What the live harness needs from a scheduler and no application does: workers that make their own arrivals, and the
 * paced probing of the papers. It gives each worker a {@link dev.skua.runtime.core.Routine} of its own. Start at
 * {@link dev.skua.runtime.harness.Harness}.
 */
@NullMarked
package dev.skua.runtime.harness;

import org.jspecify.annotations.NullMarked;
