/**
 * The makespan of one big job when steals have latency, after Khatiri, Trystram and Wagner's "Work Stealing Simulator":
 * the keys of such a scenario, and the application and platform that they describe.
 */
@NullMarked
package dev.skua.experiment.makespan;

import org.jspecify.annotations.NullMarked;
