/** Simulates one big job under latency. {@code MakespanRun} is one run, and {@code MakespanSimulator} is the engine. */
@NullMarked
package dev.skua.simulator.makespan;

import org.jspecify.annotations.NullMarked;
