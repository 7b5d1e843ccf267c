/** The question. {@code Keys} lists what a {@code Scenario} can say, and {@code QueueingSystem} is what its keys add up to. */
@NullMarked
package dev.skua.experiment.scenario;

import org.jspecify.annotations.NullMarked;
