/** The search for the least pool that meets a goal. Start at {@link dev.skua.simulator.plan.Planner}. */
@NullMarked
package dev.skua.simulator.plan;

import org.jspecify.annotations.NullMarked;
