/**
 * Sends jobs through a real pool. A <em>pass</em>, or {@code LiveRun}, plays one schedule of arrivals on a new pool. A
 * measurement is one pass, or several if the workload is finite, as a trace is. No job arrives after the pass's
 * <em>horizon</em>. To <em>release</em> a job is to hand it to the pool when it is due.
 *
 * <p>Each worker has a {@code Lane} that runs its jobs and a {@code Watch} that notices stalls. Jobs are released by
 * each worker's own {@code Feeder}, or by one {@code Submitter} thread. The main thread polls what they recorded and
 * passes it to a {@code Collector}.
 */
@NullMarked
package dev.skua.live.run;

import org.jspecify.annotations.NullMarked;
