package dev.skua.workloads;

/** The jobs of a scenario, in units of the mean service time. */
public record Workload(ServiceLaw service, long seed) {
    /** The Poisson stream that offers one worker {@code load} units of work per unit of time. */
    public ArrivalStream stream(int worker, double load) {
        return new ArrivalStream(service, load, new Randomness(seed, worker));
    }
}
