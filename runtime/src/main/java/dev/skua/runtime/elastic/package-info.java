/**
 * What makes a pool grow. {@link dev.skua.runtime.elastic.BlockingWatcher} notices the blocking that nobody announced
 * in an elastic pool, and {@link dev.skua.runtime.elastic.CapGuard} raises the default cap on spares when that cap
 * alone stops progress.
 */
@NullMarked
package dev.skua.runtime.elastic;

import org.jspecify.annotations.NullMarked;
