/**
 * The queues of a pool. {@link dev.skua.runtime.queue.ChaseLevDeque} holds the algorithm and its invariants; {@link
 * dev.skua.runtime.queue.ForkDeque} and {@link dev.skua.runtime.queue.JobDeque} add the two ways to take from it.
 */
@NullMarked
package dev.skua.runtime.queue;

import org.jspecify.annotations.NullMarked;
