/**
 * Turns results into text: {@code Tables} for people, and {@code Json} and {@code Csv} for programs. {@code Json} also
 * reads results back.
 */
@NullMarked
package dev.skua.cli.output;

import org.jspecify.annotations.NullMarked;
