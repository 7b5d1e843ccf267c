/** From what a run saw to a result: the comparison with the simulation of the same jobs, the checks and the verdict. */
@NullMarked
package dev.skua.live.findings;

import org.jspecify.annotations.NullMarked;
