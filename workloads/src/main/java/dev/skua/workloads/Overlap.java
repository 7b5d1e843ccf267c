package dev.skua.workloads;

/** Counts stretches of time that overlap. */
public final class Overlap {
    private Overlap() {}

    /** For each start, how many earlier stretches have not ended. Both arrays are sorted. */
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
