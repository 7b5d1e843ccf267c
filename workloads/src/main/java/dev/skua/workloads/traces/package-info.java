/**
 * Reads a trace in two steps. Detection looks at the head of the file, and gives a {@code Layout}: what the file's source says
 * of it, with the user's options applied. {@code Jobs} then parses the file once by that layout.
 */
@NullMarked
package dev.skua.workloads.traces;

import org.jspecify.annotations.NullMarked;
