package dev.skua.live.run;

import java.util.concurrent.ExecutorService;

/** Receives the events of a live run as it goes. Called on the harness's main thread. */
public interface LiveObserver {
    LiveObserver NONE = new LiveObserver() {};

    default void started(ExecutorService executor) {}

    default void jobEnded(long responseNanos) {}
}
