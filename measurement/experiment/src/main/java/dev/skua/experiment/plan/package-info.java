/** The question of {@code skua plan}: its keys, and the traffic that they describe, in seconds. */
@NullMarked
package dev.skua.experiment.plan;

import org.jspecify.annotations.NullMarked;
