package dev.skua.planner.traffic;

/** Jobs in order of arrival, from time 0 on. They are the same at every playing. */
public interface Traffic {
    /** Receives each job. The id is that of the trace's job which this one is, or is a copy of. */
    interface Sink {
        void accept(double arrival, double size, int id);
    }

    /** The number of jobs in one version. */
    int jobs();

    double span();

    double meanSize();

    /** Where arrivals or sizes are drawn, a short trace has several versions, so that chance averages out. */
    default int versions() {
        return 1;
    }

    void play(int version, Sink sink);

    /** Arrivals per second. */
    default double rate() {
        return (jobs() - 1) / span();
    }

    /** How many workers the jobs keep busy on average. */
    default double offered() {
        return rate() * meanSize();
    }

    /** How many seconds of the trace's clock pass in one of this traffic. */
    default double speed() {
        return 1;
    }

    /** The same jobs, coming so many times as fast. */
    default Traffic faster(double factor) {
        return factor == 1 ? this : new FasterTraffic(this, factor);
    }
}
