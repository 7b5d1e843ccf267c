/** Puts calls to the agent into loaded classes, and takes them out again. Start at {@link dev.skua.agent.weaving.Weaver}. */
@NullMarked
package dev.skua.agent.weaving;

import org.jspecify.annotations.NullMarked;
