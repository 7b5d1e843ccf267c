/**
 * Writes a {@link dev.skua.experiment.result.Timeline} as pictures and as files for trace viewers. None of the files
 * holds text from the user.
 */
@NullMarked
package dev.skua.cli.timeline;

import org.jspecify.annotations.NullMarked;
