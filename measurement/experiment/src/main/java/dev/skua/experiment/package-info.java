/**
 * The words that the engines share. An {@link dev.skua.experiment.Engine} turns a {@link dev.skua.experiment.Scenario}
 * into {@link dev.skua.experiment.Result}s; {@link dev.skua.experiment.Keys} lists what a scenario can say.
 */
@NullMarked
package dev.skua.experiment;

import org.jspecify.annotations.NullMarked;
