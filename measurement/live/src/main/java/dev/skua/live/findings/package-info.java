/** Turns a run's observations into a result: compares the run with its twin, checks it and gives the verdict. */
@NullMarked
package dev.skua.live.findings;

import org.jspecify.annotations.NullMarked;
