package dev.skua.experiment.stats;

/**
 * White's marginal standard error rule in its usual form, MSER-5: drop the prefix whose removal leaves the smallest
 * standard error of the rest. Memory is bounded, so the five things averaged are time bins and not single jobs.
 */
final class Mser {
    private static final int GROUP = 5;

    private Mser() {}

    /** The number of leading bins to drop, at most half of the first {@code bins}. */
    static int cut(double[] sums, long[] counts, int bins) {
        double sum = 0;
        double count = 0;
        double sumSquared = 0;
        double sumTimesCount = 0;
        double countSquared = 0;
        double least = Double.POSITIVE_INFINITY;
        int best = 0;
        for (int group = bins / GROUP - 1; group >= 0; group--) {
            double groupSum = 0;
            double groupCount = 0;
            for (int bin = group * GROUP; bin < (group + 1) * GROUP; bin++) {
                groupSum += sums[bin];
                groupCount += (double) counts[bin];
            }
            sum += groupSum;
            count += groupCount;
            sumSquared += groupSum * groupSum;
            sumTimesCount += groupSum * groupCount;
            countSquared += groupCount * groupCount;
            double mean = sum / count;
            double error = (sumSquared - 2 * mean * sumTimesCount + mean * mean * countSquared) / (count * count);
            if (group * GROUP <= bins / 2 && error <= least) {
                least = error;
                best = group * GROUP;
            }
        }
        return best;
    }
}
