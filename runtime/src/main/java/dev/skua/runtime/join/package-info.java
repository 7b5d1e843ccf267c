/**
 * Every way in which one task waits for another: joins, futures and {@code invokeAny}. {@link
 * dev.skua.runtime.join.Joiner} holds the argument that a program without a cycle finishes.
 */
@NullMarked
package dev.skua.runtime.join;

import org.jspecify.annotations.NullMarked;
