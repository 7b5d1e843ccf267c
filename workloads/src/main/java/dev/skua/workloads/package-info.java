/**
 * What arrives, and when. A {@link dev.skua.workloads.Workload} gives each worker an {@link
 * dev.skua.workloads.ArrivalStream} that depends on the seed alone, so every engine sees the same jobs.
 */
@NullMarked
package dev.skua.workloads;

import org.jspecify.annotations.NullMarked;
