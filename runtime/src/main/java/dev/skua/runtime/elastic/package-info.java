/**
 * How an elastic pool notices blocking that nobody announced. Start at
 * {@link dev.skua.runtime.elastic.BlockingWatcher}.
 */
@NullMarked
package dev.skua.runtime.elastic;

import org.jspecify.annotations.NullMarked;
