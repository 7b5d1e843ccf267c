/** Result folders. {@link dev.skua.cli.store.Store} writes one cell by cell, and {@link dev.skua.cli.store.Merged} reads any number of them. */
@NullMarked
package dev.skua.cli.store;

import org.jspecify.annotations.NullMarked;
