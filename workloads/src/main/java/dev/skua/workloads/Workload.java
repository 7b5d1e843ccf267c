package dev.skua.workloads;

import org.jspecify.annotations.Nullable;

/**
 * The jobs of a scenario, in units of the mean service time of a parent.
 *
 * @param gaps the law of the times between a worker's arrivals
 * @param batch the jobs per arrival
 * @param childMean the mean size of a child, which follows the same law as its parent
 * @param spawnRate the greatest rate at which a busy worker makes jobs for itself
 * @param spawnByLoad how that rate depends on the load, from a load of 1 on
 * @param initialLoad the jobs at each worker at time 0
 * @param trace recorded arrivals that replace the streams of gaps
 */
public record Workload(
        ServiceLaw service,
        GapLaw gaps,
        int batch,
        Children children,
        double childMean,
        double spawnRate,
        LoadFactors spawnByLoad,
        int initialLoad,
        @Nullable Trace trace,
        long seed) {
    /** Poisson arrivals of single jobs with no children. */
    public static Workload plain(ServiceLaw service, long seed) {
        return new Workload(service, GapLaw.POISSON, 1, Children.NONE, 1, 0, LoadFactors.EVEN, 0, null, seed);
    }

    /** The mean work of a job with its children. */
    public double meanWork() {
        return 1 + children.mean() * childMean;
    }

    /** The distribution of a parent's size. */
    public Distribution sizes() {
        return trace != null && trace.hasSizes() ? trace.sizes() : service;
    }

    /** The mean square of the work of a job with its children. */
    public double workSecondMoment() {
        double moment = sizes().secondMoment() + 2 * children.mean() * childMean;
        for (int count = 1; count <= children.most(); count++) {
            double chance = children.chance(count);
            moment += chance == 0 ? 0 : chance * childMean * childMean * count * (service.secondMoment() + count - 1);
        }
        return moment;
    }

    /** About the variance of the number of jobs in a long time over its mean, and no less than for Poisson arrivals. */
    public double dispersion() {
        return batch * Math.max(1, gaps.dispersion());
    }

    /**
     * Whether sizes or arrivals vary more than exponential ones. A mean may then depend on rare events that a short run
     * misses.
     */
    public boolean hasRareEvents() {
        return workSecondMoment() > 2.001 * meanWork() * meanWork() || gaps.dispersion() > 1.001;
    }

    /** The rate at which a worker with this load makes jobs for itself. */
    public double spawnRate(int load) {
        return load == 0 ? 0 : spawnRate * spawnByLoad.chance(load - 1);
    }

    /** The work that a worker with a long queue makes for itself per unit of time. */
    public double spawnedWork() {
        return spawnRate(Integer.MAX_VALUE) * meanWork();
    }

    /** The rate of arrivals that offers this much work per unit of time. */
    public double arrivalRate(double load) {
        return load / meanWork() / batch;
    }
}
