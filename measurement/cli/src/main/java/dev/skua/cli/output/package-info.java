/** From results to text. Each result becomes a JSON tree first; the table, the CSV and the saved folder are views of that. */
@NullMarked
package dev.skua.cli.output;

import org.jspecify.annotations.NullMarked;
