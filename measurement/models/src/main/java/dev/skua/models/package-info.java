/**
 * Predictions from queueing theory. {@code WorkerDynamics} says what can happen to one worker under a scenario;
 * {@code PopulationModel} lists those transitions for a truncated state space; {@code FixedPoint} solves it for
 * infinitely many workers. A new variant is a new transition in {@code WorkerDynamics}, and nothing else.
 */
@NullMarked
package dev.skua.models;

import org.jspecify.annotations.NullMarked;
