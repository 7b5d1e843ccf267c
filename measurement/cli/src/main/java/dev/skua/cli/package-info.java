/**
 * The {@code skua} command. {@link dev.skua.cli.Skua} lists the subcommands. Each reads a sweep through {@code
 * dev.skua.cli.input}, runs its engines on every cell, and writes through {@code dev.skua.cli.output}.
 */
@NullMarked
package dev.skua.cli;

import org.jspecify.annotations.NullMarked;
