/**
 * Reads the text of fields as numbers, dates and lengths of time. {@link dev.skua.workloads.fields.Column} gathers
 * them.
 */
@NullMarked
package dev.skua.workloads.fields;

import org.jspecify.annotations.NullMarked;
