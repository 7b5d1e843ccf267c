/** From flags and files to a {@link dev.skua.cli.input.Sweep} of scenarios. */
@NullMarked
package dev.skua.cli.input;

import org.jspecify.annotations.NullMarked;
