/** A {@link dev.skua.experiment.result.Timeline} as files for people and for other tools. None of them holds text from the user. */
@NullMarked
package dev.skua.cli.timeline;

import org.jspecify.annotations.NullMarked;
