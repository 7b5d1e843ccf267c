/** Parses flags and scenario files into a {@link dev.skua.cli.input.Sweep}. */
@NullMarked
package dev.skua.cli.input;

import org.jspecify.annotations.NullMarked;
