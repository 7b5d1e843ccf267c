package dev.skua.experiment;

/** Hears of each job that ends. Times are in mean service times. */
public interface JobSink {
    /** Takes a job that arrived in the group {@code home}. */
    void accept(int home, double arrival, double start, double end);
}
