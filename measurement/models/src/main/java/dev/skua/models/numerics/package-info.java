/** Markov chains, phase-type laws and linear algebra. Nothing here knows of workers or stealing. */
@NullMarked
package dev.skua.models.numerics;

import org.jspecify.annotations.NullMarked;
