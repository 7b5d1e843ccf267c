/** The answer. A {@code Result} has a verdict, a response, and records of further {@code Figures}. */
@NullMarked
package dev.skua.experiment.result;

import org.jspecify.annotations.NullMarked;
