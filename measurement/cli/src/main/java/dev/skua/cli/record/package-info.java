/** Loads the agent into a running JVM, and follows its recording. */
@NullMarked
package dev.skua.cli.record;

import org.jspecify.annotations.NullMarked;
