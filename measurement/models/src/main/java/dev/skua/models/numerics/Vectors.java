package dev.skua.models.numerics;

public final class Vectors {
    private Vectors() {}

    /** A new vector: {@code base + factor * term}. */
    public static double[] plus(double[] base, double factor, double[] term) {
        double[] sum = base.clone();
        addTo(sum, factor, term);
        return sum;
    }

    public static void addTo(double[] sum, double factor, double[] term) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }

    public static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }
}
