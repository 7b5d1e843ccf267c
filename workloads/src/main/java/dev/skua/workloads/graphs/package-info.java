/** Graphs of tasks with costs, generated or read from files. */
@NullMarked
package dev.skua.workloads.graphs;

import org.jspecify.annotations.NullMarked;
