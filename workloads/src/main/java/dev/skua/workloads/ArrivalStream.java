package dev.skua.workloads;

/** A cursor over one worker's arrivals, in order of time. It starts on the first, and allocates nothing. */
public final class ArrivalStream {
    private final ServiceLaw service;
    private final double meanGap;
    private final Randomness random;
    private double time;
    private double size;

    ArrivalStream(ServiceLaw service, double rate, Randomness random) {
        this.service = service;
        this.random = random;
        meanGap = 1 / rate;
        if (rate > 0) {
            advance();
        } else {
            time = Double.POSITIVE_INFINITY;
        }
    }

    /** When the job arrives; infinite if none ever does. */
    public double time() {
        return time;
    }

    public double size() {
        return size;
    }

    public void advance() {
        time += meanGap * random.nextExponential();
        size = service.sample(random);
    }
}
