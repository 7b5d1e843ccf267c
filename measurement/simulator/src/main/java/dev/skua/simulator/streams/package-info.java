/**
 * Simulates streams of jobs. {@code StreamSimulation} is one simulated pool, {@code Copies} runs several independent
 * ones in parallel, and {@code Simulator} is the engine.
 */
@NullMarked
package dev.skua.simulator.streams;

import org.jspecify.annotations.NullMarked;
