/**
 * Simulates the makespan of one big job when steal requests and their answers take time to travel. {@code MakespanRun}
 * is one run, and {@code MakespanSimulator} is the engine.
 */
@NullMarked
package dev.skua.simulator.makespan;

import org.jspecify.annotations.NullMarked;
