package dev.skua.planner.traffic;

import java.util.List;

/** Versions of one trace that differ in what was drawn at random. */
public record Versions(List<Jobs> all) implements Traffic {
    private static final int JOBS_IN_ALL = 200_000;
    private static final int MOST = 2000;

    /** How often so many jobs must be replayed for chance to average out. */
    public static int neededFor(double jobs) {
        return (int) Math.max(1, Math.min(MOST, JOBS_IN_ALL / jobs));
    }

    @Override
    public int jobs() {
        return all.get(0).jobs();
    }

    @Override
    public double span() {
        return all.stream().mapToDouble(Jobs::span).average().orElseThrow();
    }

    @Override
    public double meanSize() {
        return all.stream().mapToDouble(Jobs::meanSize).average().orElseThrow();
    }

    @Override
    public int versions() {
        return all.size();
    }

    @Override
    public void play(int version, Sink sink) {
        all.get(version).play(0, sink);
    }
}
