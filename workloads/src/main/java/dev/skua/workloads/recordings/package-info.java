/** Reads the files of Flight Recorder and of the agent. Start at {@link dev.skua.workloads.recordings.RecordingReader}. */
@NullMarked
package dev.skua.workloads.recordings;

import org.jspecify.annotations.NullMarked;
