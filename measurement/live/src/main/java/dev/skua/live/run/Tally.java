package dev.skua.live.run;

/** Totals over all passes of a measurement, with times in mean service times. */
public final class Tally {
    public long offered;
    public long dropped;
    public long completed;
    public long arrivals;
    public long loadSamples;
    public double arrivalSpan;
    public double lagTime;
    public double askedTime;
    public double givenTime;
    public double waitTime;
    public double sampledJobTime;

    /** The mean time from a job's planned arrival to its release. */
    public double lateness() {
        return lagTime / arrivals;
    }
}
