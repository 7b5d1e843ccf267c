/**
 * What the engines share. An {@link dev.skua.experiment.Engine} turns a {@code scenario} into {@code result}s, with the
 * help of {@code stats} if it measures; {@code analysis} draws the conclusions from many results.
 */
@NullMarked
package dev.skua.experiment;

import org.jspecify.annotations.NullMarked;
