/**
 * Decides how long a cell is measured, and whether it is measured again. {@code RunControl} has all the rules. A cell's
 * <em>need</em> is the length of a measurement, in seconds, that should reach its precision.
 */
@NullMarked
package dev.skua.live.control;

import org.jspecify.annotations.NullMarked;
