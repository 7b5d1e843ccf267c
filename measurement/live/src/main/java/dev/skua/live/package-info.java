/**
 * The harness on real threads. {@link dev.skua.live.LiveEngine} starts a {@code LiveRun}, in which each worker has a
 * {@code Lane} that releases its arrivals on time and serves jobs, and a {@code Sleeper} that waits accurately.
 */
@NullMarked
package dev.skua.live;

import org.jspecify.annotations.NullMarked;
