/** Jobs as Flight Recorder events. Start at {@link dev.skua.runtime.recording.PoolRecorder}. */
@NullMarked
package dev.skua.runtime.recording;

import org.jspecify.annotations.NullMarked;
