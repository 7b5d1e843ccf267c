/** Compares replays with goals, and searches for the sizes of pools and limits. */
@NullMarked
package dev.skua.planner.sizing;

import org.jspecify.annotations.NullMarked;
