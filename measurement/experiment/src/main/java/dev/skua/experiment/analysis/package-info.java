/** From many results to an answer: which policy won each {@code Contest}, and the {@code Agreement} of theory and measurement. */
@NullMarked
package dev.skua.experiment.analysis;

import org.jspecify.annotations.NullMarked;
