package dev.skua.workloads;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Recorded sizes as a distribution. To bound the memory, sizes within about 1% of each other share a bin, and count as
 * that bin's mean.
 */
final class SizeHistogram implements Distribution {
    /** The bits of a double below its exponent and the first seven of its fraction. */
    private static final int IGNORED_BITS = 45;

    private final double[] sizes;

    /**
     * For each bin, the share of the tasks, and in {@code workFrom} of the work, that lies in it and in all higher
     * bins.
     */
    private final double[] tasksFrom;

    private final double[] workFrom;
    private final double secondMoment;

    SizeHistogram(double[] recorded) {
        SortedMap<Long, DoubleSummaryStatistics> bins = new TreeMap<>();
        for (double size : recorded) {
            bins.computeIfAbsent(Double.doubleToLongBits(size) >> IGNORED_BITS, bits -> new DoubleSummaryStatistics())
                    .accept(size);
        }
        List<DoubleSummaryStatistics> rising = List.copyOf(bins.values());
        sizes = rising.stream().mapToDouble(DoubleSummaryStatistics::getAverage).toArray();
        tasksFrom = new double[sizes.length + 1];
        workFrom = new double[sizes.length + 1];
        for (int bin = sizes.length - 1; bin >= 0; bin--) {
            tasksFrom[bin] = tasksFrom[bin + 1] + (double) rising.get(bin).getCount() / recorded.length;
            workFrom[bin] = workFrom[bin + 1] + rising.get(bin).getSum() / recorded.length;
        }
        secondMoment = Arrays.stream(recorded).map(size -> size * size).sum() / recorded.length;
    }

    private int firstAbove(double length) {
        int found = Arrays.binarySearch(sizes, length);
        return found >= 0 ? found + 1 : -found - 1;
    }

    @Override
    public double secondMoment() {
        return secondMoment;
    }

    @Override
    public double survival(double length) {
        return tasksFrom[firstAbove(length)];
    }

    @Override
    public double excess(double length) {
        int first = firstAbove(length);
        return Math.max(0, workFrom[first] - length * tasksFrom[first]);
    }
}
