/**
 * The input of an experiment. {@code Keys} lists what a {@code Scenario} can set, and {@code QueueingSystem} is the
 * system that those keys describe.
 */
@NullMarked
package dev.skua.experiment.scenario;

import org.jspecify.annotations.NullMarked;
