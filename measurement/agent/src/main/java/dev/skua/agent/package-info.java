/**
 * The Java agent of {@code skua record}. Start at {@link dev.skua.agent.Session}.
 *
 * <p>{@code libraries} says which methods of which libraries are observed, {@code weaving} changes and restores their
 * classes, {@code jobs} follows each job from its submission to its end, and {@code file} writes the events. The agent
 * never wraps a job that a pool or its hooks can see, and it changes no field of any class.
 */
@NullMarked
package dev.skua.agent;

import org.jspecify.annotations.NullMarked;
