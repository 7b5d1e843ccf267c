/**
 * Discrete-event simulation. {@link dev.skua.simulator.Simulator} runs a {@code StreamSimulation} until its mean is
 * precise enough; the decisions in it are made by the runtime's own policy code.
 */
@NullMarked
package dev.skua.simulator;

import org.jspecify.annotations.NullMarked;
