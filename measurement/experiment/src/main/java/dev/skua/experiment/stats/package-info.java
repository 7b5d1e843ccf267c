/** From a stream of correlated response times to a mean with an honest interval, in bounded memory. */
@NullMarked
package dev.skua.experiment.stats;

import org.jspecify.annotations.NullMarked;
