/**
 * The harness on real threads. {@link dev.skua.live.LiveEngine} makes one or more {@code LiveRun}s. In each, a worker has a
 * {@code Feeder} that releases its arrivals on time and a {@code Lane} that serves jobs. The main thread passes what they
 * saw to a {@code Collector}, and {@code Findings} turns that into a result.
 */
@NullMarked
package dev.skua.live;

import org.jspecify.annotations.NullMarked;
