/**
 * Writes events in the file format of Flight Recorder, without Flight Recorder itself. The recorder of the JVM would add
 * the events of any other recording that runs, such as environment variables, and its threads never end.
 */
@NullMarked
package dev.skua.agent.file;

import org.jspecify.annotations.NullMarked;
