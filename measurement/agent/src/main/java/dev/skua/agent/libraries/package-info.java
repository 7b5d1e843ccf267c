/** One class for each library that the agent knows, with the methods that it observes there. */
@NullMarked
package dev.skua.agent.libraries;

import org.jspecify.annotations.NullMarked;
