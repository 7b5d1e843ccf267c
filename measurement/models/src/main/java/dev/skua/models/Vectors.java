package dev.skua.models;

final class Vectors {
    private Vectors() {}

    /** A new vector: {@code base + factor * term}. */
    static double[] plus(double[] base, double factor, double[] term) {
        double[] sum = base.clone();
        addTo(sum, factor, term);
        return sum;
    }

    static void addTo(double[] sum, double factor, double[] term) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }

    static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }
}
