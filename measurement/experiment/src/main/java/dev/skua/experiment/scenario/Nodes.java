package dev.skua.experiment.scenario;

/** A number of equal groups of workers, or the machine's NUMA nodes. */
public record Nodes(int count) {
    public static final Nodes HOST = new Nodes(Integer.MIN_VALUE);

    public boolean isHost() {
        return equals(HOST);
    }

    @Override
    public String toString() {
        return isHost() ? "host" : Integer.toString(count);
    }
}
