package dev.skua.models;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.ejml.simple.SimpleMatrix;

/** Anderson's acceleration of a fixed-point iteration: the next guess mixes recent images so that their residuals cancel. */
final class Anderson {
    /** The workers affect each other through only a few figures, so a short memory is enough. */
    private static final int MEMORY = 6;

    private final Deque<double[]> images = new ArrayDeque<>();
    private final Deque<double[]> residuals = new ArrayDeque<>();

    void forget() {
        images.clear();
        residuals.clear();
    }

    /** The next guess, given the image of the last one and the weight of each entry's residual. It stays positive. */
    double[] next(double[] guess, double[] image, double[] weights) {
        int size = guess.length;
        double[] residual = new double[size];
        Arrays.setAll(residual, i -> image[i] - guess[i]);
        double[] next = image.clone();
        if (!images.isEmpty()) {
            SimpleMatrix differences = new SimpleMatrix(size, images.size());
            SimpleMatrix wanted = new SimpleMatrix(size, 1);
            int column = 0;
            for (double[] earlier : residuals) {
                for (int i = 0; i < size; i++) {
                    differences.set(i, column, weights[i] * (residual[i] - earlier[i]));
                    wanted.set(i, 0, weights[i] * residual[i]);
                }
                column++;
            }
            SimpleMatrix mix = differences.pseudoInverse().mult(wanted);
            column = 0;
            for (double[] earlier : images) {
                double share = mix.get(column++, 0);
                for (int i = 0; i < size; i++) {
                    next[i] -= share * (image[i] - earlier[i]);
                }
            }
            Arrays.setAll(next, i -> next[i] > 0 ? next[i] : image[i] / 2);
        }
        images.addFirst(image);
        residuals.addFirst(residual);
        if (images.size() > MEMORY) {
            images.removeLast();
            residuals.removeLast();
        }
        return next;
    }
}
