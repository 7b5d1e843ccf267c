/**
 * The engines that measure real threads. {@link dev.skua.live.LiveEngine} measures a cell in four parts, each a
 * package: {@code control} decides how long to measure, {@code run} sends the jobs through a pool, {@code host} finds
 * out what the machine did meanwhile, and {@code findings} compares the run with its twin, the simulation of the same
 * jobs, and makes the result.
 */
@NullMarked
package dev.skua.live;

import org.jspecify.annotations.NullMarked;
