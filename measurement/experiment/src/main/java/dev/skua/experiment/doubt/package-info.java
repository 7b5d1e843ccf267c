/** Every reason, warning, assumption and note that a result can carry, as a type with its wording. */
@NullMarked
package dev.skua.experiment.doubt;

import org.jspecify.annotations.NullMarked;
