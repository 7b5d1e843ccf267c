/**
 * Which threads work, search, sleep or block. {@link dev.skua.runtime.idle.IdleWorkers} holds the argument that no
 * wake-up is lost.
 */
@NullMarked
package dev.skua.runtime.idle;

import org.jspecify.annotations.NullMarked;
