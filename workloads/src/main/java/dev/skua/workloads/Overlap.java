package dev.skua.workloads;

/** Counts time intervals that overlap. */
public final class Overlap {
    private Overlap() {}

    /** For each start, how many earlier intervals have not yet ended. Both arrays must be sorted. */
    public static int[] foundByEach(double[] starts, double[] ends) {
        int[] open = new int[starts.length];
        for (int next = 0, ended = 0; next < starts.length; next++) {
            while (ended < next && ends[ended] <= starts[next]) {
                ended++;
            }
            open[next] = next - ended;
        }
        return open;
    }
}
