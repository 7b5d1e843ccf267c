package dev.skua.experiment;

/** Receives each job as it ends. Times are in mean service times. */
public interface JobSink {
    /** Takes a job that arrived in the group {@code home}. */
    void accept(int home, double arrival, double start, double end);
}
