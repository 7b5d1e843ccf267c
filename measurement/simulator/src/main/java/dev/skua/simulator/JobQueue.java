package dev.skua.simulator;

import java.util.Arrays;

/** A growable ring of jobs, each an arrival time and a size. */
final class JobQueue {
    private double[] ring = new double[8];
    private int head;
    private int size;

    int size() {
        return size;
    }

    void add(double arrival, double work) {
        if (2 * size == ring.length) {
            double[] larger = new double[2 * ring.length];
            Arrays.setAll(larger, i -> i < ring.length ? ring[(head + i) & (ring.length - 1)] : 0);
            ring = larger;
            head = 0;
        }
        int slot = (head + 2 * size++) & (ring.length - 1);
        ring[slot] = arrival;
        ring[slot + 1] = work;
    }

    double firstArrival() {
        return ring[head];
    }

    double firstWork() {
        return ring[head + 1];
    }

    void removeFirst() {
        head = (head + 2) & (ring.length - 1);
        size--;
    }
}
