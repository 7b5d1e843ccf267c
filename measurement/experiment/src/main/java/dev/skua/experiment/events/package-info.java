/** The structures that the simulations step through, none of which allocates for an event. */
@NullMarked
package dev.skua.experiment.events;

import org.jspecify.annotations.NullMarked;
