/** Follows jobs, their waits for one another, and the connections that they hold. Start at {@link dev.skua.agent.jobs.Tracker}. */
@NullMarked
package dev.skua.agent.jobs;

import org.jspecify.annotations.NullMarked;
