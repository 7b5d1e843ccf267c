/**
 * The harness on real threads. {@link dev.skua.live.LiveEngine} has a {@code Pilot} plan a cell's length, and {@code
 * Attempts} make one or more {@code LiveRun}s of it. In each, a worker has a {@code Feeder} that releases its arrivals on
 * time and a {@code Lane} that serves jobs. The main thread passes what they saw to a {@code Collector}; {@code Pairing}
 * sets that beside the simulation of the same jobs, and {@code Findings} makes the result.
 */
@NullMarked
package dev.skua.live;

import org.jspecify.annotations.NullMarked;
