package dev.skua.workloads;

/**
 * The jobs of a scenario, in units of the mean service time of a parent.
 *
 * @param batch the jobs per arrival
 * @param childMean the mean size of a child, which follows the same law as its parent
 * @param spawnRate the rate at which a busy worker makes jobs for itself
 * @param initialLoad the jobs at each worker at time 0
 */
public record Workload(
        ServiceLaw service,
        int batch,
        Children children,
        double childMean,
        double spawnRate,
        int initialLoad,
        long seed) {
    /** Single jobs with no children. */
    public static Workload plain(ServiceLaw service, long seed) {
        return new Workload(service, 1, Children.NONE, 1, 0, 0, seed);
    }

    /** The mean work of a job with its children. */
    public double meanWork() {
        return 1 + children.mean() * childMean;
    }

    /** The rate of arrivals that offers this much work per unit of time. */
    public double arrivalRate(double load) {
        return load / meanWork() / batch;
    }

    /** The Poisson stream that offers one worker {@code load} units of work per unit of time. */
    public ArrivalStream stream(int worker, double load) {
        return new ArrivalStream(service, load, new Randomness(seed, worker));
    }
}
