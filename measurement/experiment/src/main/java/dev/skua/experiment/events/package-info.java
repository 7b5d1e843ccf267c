/** The data structures of the simulators' event loops. None of them allocates for each event. */
@NullMarked
package dev.skua.experiment.events;

import org.jspecify.annotations.NullMarked;
