package dev.skua.live.run;

import java.util.concurrent.ExecutorService;

/** Is shown a live run as it goes, from the harness's main thread. */
public interface LiveObserver {
    LiveObserver NONE = new LiveObserver() {};

    default void started(ExecutorService executor) {}

    default void jobEnded(long responseNanos) {}
}
