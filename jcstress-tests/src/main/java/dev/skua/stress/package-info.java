/**
 * Races on the runtime's real classes, for jcstress. {@link dev.skua.stress.StressRun} runs them and judges the run.
 * Items are powers of two, and a taker reports the sum of what it got, so an outcome shows who got each item. For
 * example, 5 means the items 1 and 4.
 */
@NullMarked
package dev.skua.stress;

import org.jspecify.annotations.NullMarked;
