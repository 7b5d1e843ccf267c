/** The structures that both simulations step through, neither of which allocates for an event. */
@NullMarked
package dev.skua.simulator.events;

import org.jspecify.annotations.NullMarked;
