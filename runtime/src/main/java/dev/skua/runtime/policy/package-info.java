/**
 * A steal policy as data. {@link dev.skua.runtime.policy.StealRules} says when to try, {@link
 * dev.skua.runtime.policy.Victims} whom to ask, and {@link dev.skua.runtime.policy.Take} how much to take. Nothing here
 * touches a thread or a clock, so the scheduler, the simulator and the models share it.
 */
@NullMarked
package dev.skua.runtime.policy;

import org.jspecify.annotations.NullMarked;
