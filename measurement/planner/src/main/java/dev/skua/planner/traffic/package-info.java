/** The jobs that a plan is for: read from a trace or drawn from laws, then cut, resampled and grown. */
@NullMarked
package dev.skua.planner.traffic;

import org.jspecify.annotations.NullMarked;
