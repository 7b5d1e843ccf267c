/**
 * One pass of a schedule through a real pool, a {@code LiveRun}. Each worker has a {@code Feeder} that releases its
 * arrivals on time, a {@code Lane} that serves jobs and a {@code Watch} that notices stalls. The main thread passes what
 * they saw to a {@code Collector}.
 */
@NullMarked
package dev.skua.live.run;

import org.jspecify.annotations.NullMarked;
