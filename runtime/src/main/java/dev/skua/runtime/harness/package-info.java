/** What the live harness needs from a scheduler and no application does. Start at {@link dev.skua.runtime.harness.Harness}. */
@NullMarked
package dev.skua.runtime.harness;

import org.jspecify.annotations.NullMarked;
