/**
 * Result folders. {@link dev.skua.cli.store.Store} writes a folder, one cell at a time, and
 * {@link dev.skua.cli.store.Merged} reads any number of folders.
 */
@NullMarked
package dev.skua.cli.store;

import org.jspecify.annotations.NullMarked;
