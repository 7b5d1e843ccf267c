package dev.skua.runtime.recording;

/** The record of one job that has been submitted. The thread that runs the job calls both methods. */
public interface JobRecord {
    void started();

    void ended();
}
