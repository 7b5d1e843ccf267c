/** Reads the text of cells as numbers, dates and lengths of time. {@link dev.skua.workloads.cells.Column} gathers them. */
@NullMarked
package dev.skua.workloads.cells;

import org.jspecify.annotations.NullMarked;
