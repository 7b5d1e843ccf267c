/** Simulates streams of jobs. {@code StreamSimulation} is one system, {@code Copies} runs several, and {@code Simulator} is the engine. */
@NullMarked
package dev.skua.simulator.streams;

import org.jspecify.annotations.NullMarked;
