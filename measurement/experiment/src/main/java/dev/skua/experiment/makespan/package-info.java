/** One big job under latency, after Khatiri, Trystram and Wagner's "Work Stealing Simulator": its keys, and what they add up to. */
@NullMarked
package dev.skua.experiment.makespan;

import org.jspecify.annotations.NullMarked;
