/**
 * One class for each program that writes logs. It recognises the program's files, and gives a {@link
 * dev.skua.workloads.sources.Description} from the program's documentation: the fields, their units, what a stamp marks,
 * and which rows are jobs. {@link dev.skua.workloads.sources.Sources} lists them.
 */
@NullMarked
package dev.skua.workloads.sources;

import org.jspecify.annotations.NullMarked;
