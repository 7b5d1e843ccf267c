/**
 * Predictions from queueing theory. {@code WorkerDynamics} says what can happen to one worker under a scenario, and
 * {@code PopulationModel} lists those transitions for a truncated state space. Everything else is computed from that
 * list: {@code FixedPoint} and {@code Trajectory} for infinitely many workers, {@code TaggedJob} for distributions, and
 * {@code Refinement} and {@code ExactChain} for N workers. So a new variant is a new transition. The
 * shortcuts {@code Qbd} and {@code LoneQueue} have their own equations, so their {@code covers} must leave it out.
 */
@NullMarked
package dev.skua.models;

import org.jspecify.annotations.NullMarked;
