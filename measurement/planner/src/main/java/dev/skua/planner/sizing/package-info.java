/** Holds replays against goals, and searches for sizes. */
@NullMarked
package dev.skua.planner.sizing;

import org.jspecify.annotations.NullMarked;
