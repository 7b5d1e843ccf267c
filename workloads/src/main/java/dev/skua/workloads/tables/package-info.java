/**
 * The syntaxes of traces: separated values, JSON Lines, and lines of a log. Each turns a file into a {@link
 * dev.skua.workloads.tables.Table} with named columns, and knows nothing of what those mean. For a plain table, {@link
 * dev.skua.workloads.tables.Columns} guesses that from the names.
 */
@NullMarked
package dev.skua.workloads.tables;

import org.jspecify.annotations.NullMarked;
