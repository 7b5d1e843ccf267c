package dev.skua.workloads;

import org.jspecify.annotations.Nullable;

/**
 * The jobs of a scenario, in units of the mean service time of a parent.
 *
 * @param batch the jobs per arrival
 * @param childMean the mean size of a child, which follows the same law as its parent
 * @param spawnRate the rate at which a busy worker makes jobs for itself
 * @param initialLoad the jobs at each worker at time 0
 * @param trace recorded arrivals that replace the Poisson streams
 */
public record Workload(
        ServiceLaw service,
        int batch,
        Children children,
        double childMean,
        double spawnRate,
        int initialLoad,
        @Nullable Trace trace,
        long seed) {
    /** Single jobs with no children. */
    public static Workload plain(ServiceLaw service, long seed) {
        return new Workload(service, 1, Children.NONE, 1, 0, 0, null, seed);
    }

    /** The mean work of a job with its children. */
    public double meanWork() {
        return 1 + children.mean() * childMean;
    }

    /** The rate of arrivals that offers this much work per unit of time. */
    public double arrivalRate(double load) {
        return load / meanWork() / batch;
    }
}
