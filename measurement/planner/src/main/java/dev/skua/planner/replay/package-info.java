/** Simulated pools that serve given jobs. */
@NullMarked
package dev.skua.planner.replay;

import org.jspecify.annotations.NullMarked;
