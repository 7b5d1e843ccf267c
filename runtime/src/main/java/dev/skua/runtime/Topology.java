package dev.skua.runtime;

import dev.skua.runtime.numa.Sysfs;
import dev.skua.runtime.policy.Group;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The NUMA nodes that have CPUs, and the distances between them. Immutable. */
public final class Topology {
    private final List<List<Integer>> cpus;
    private final List<List<Integer>> distances;

    private Topology(List<List<Integer>> cpus, List<List<Integer>> distances) {
        this.cpus = cpus;
        this.distances = distances;
    }

    /**
     * Describes a machine by hand.
     *
     * @param cpus for each node, its CPU numbers; nodes with none are left out
     * @param distances for each node, its distance to each node; only their order matters
     * @throws IllegalArgumentException if there is no CPU, one is negative or listed twice, or the distances are not a
     *     square of the same size
     */
    public static Topology of(int[][] cpus, int[][] distances) {
        if (distances.length != cpus.length || Arrays.stream(distances).anyMatch(row -> row.length != cpus.length)) {
            throw new IllegalArgumentException(
                    "the distances must have " + cpus.length + " rows and columns, one for each node");
        }
        Set<Integer> seen = new HashSet<>();
        Arrays.stream(cpus).flatMapToInt(Arrays::stream).forEach(cpu -> {
            if (cpu < 0 || !seen.add(cpu)) {
                throw new IllegalArgumentException("CPU " + cpu + (cpu < 0 ? " is negative" : " is listed twice"));
            }
        });
        if (seen.isEmpty()) {
            throw new IllegalArgumentException("a topology needs at least one CPU");
        }
        List<Integer> kept = IntStream.range(0, cpus.length)
                .filter(node -> cpus[node].length > 0)
                .boxed()
                .toList();
        return new Topology(
                kept.stream()
                        .map(node -> Arrays.stream(cpus[node]).sorted().boxed().toList())
                        .toList(),
                kept.stream()
                        .map(from ->
                                kept.stream().map(to -> distances[from][to]).toList())
                        .toList());
    }

    /**
     * This machine, limited to the CPUs that the process may use. Where there is no sysfs, or it cannot be understood,
     * the result is one node.
     */
    public static Topology host() {
        try {
            return read(Path.of("/sys"), Path.of("/proc/self/status"));
        } catch (IOException | IllegalArgumentException e) {
            System.getLogger(Topology.class.getName())
                    .log(System.Logger.Level.WARNING, "Assuming one NUMA node: " + e.getMessage());
            return Sysfs.flat(null, Topology::of);
        }
    }

    static Topology read(Path sysfs, Path status) throws IOException {
        BitSet allowed = Sysfs.allowedCpus(status);
        if (!Files.isDirectory(sysfs.resolve("devices/system"))) {
            return Sysfs.flat(allowed, Topology::of);
        }
        return allowed == null
                ? read(sysfs)
                : read(sysfs).limitedTo(allowed.stream().boxed().toList());
    }

    /**
     * Reads the online CPUs of a machine from a folder laid out as {@code /sys} is. With no nodes there, the result is
     * one node.
     *
     * @throws IOException if the folder is missing, or a file cannot be read or understood; the message names it
     */
    public static Topology read(Path sysfs) throws IOException {
        return Sysfs.read(sysfs, Topology::of);
    }

    /**
     * Keeps only the given CPUs, and the nodes that have any of them.
     *
     * @throws IllegalArgumentException if none is left
     */
    public Topology limitedTo(Collection<Integer> allowed) {
        Set<Integer> kept = Set.copyOf(allowed);
        return of(
                cpus.stream()
                        .map(own -> own.stream()
                                .filter(kept::contains)
                                .mapToInt(Integer::intValue)
                                .toArray())
                        .toArray(int[][]::new),
                distances.stream()
                        .map(row -> row.stream().mapToInt(Integer::intValue).toArray())
                        .toArray(int[][]::new));
    }

    /** The number of nodes. They are numbered from 0 with no gaps, in the system's order. */
    public int nodes() {
        return cpus.size();
    }

    /** The CPU numbers of a node, in ascending order. */
    public List<Integer> cpus(int node) {
        return cpus.get(node);
    }

    /** The relative cost of reaching the memory of one node from another. */
    public int distance(int from, int to) {
        return distances.get(from).get(to);
    }

    /** Every CPU, node by node. */
    List<Integer> allCpus() {
        return cpus.stream().flatMap(List::stream).toList();
    }

    /** One group of eager thieves per node, with a share of the workers that follows its share of the CPUs. */
    List<Group> groups() {
        double total = cpus.stream().mapToInt(List::size).sum();
        return IntStream.range(0, nodes())
                .mapToObj(node -> new Group(
                        cpus(node).size() / total,
                        Collections.nCopies(nodes(), 1.0 / nodes()),
                        Collections.nCopies(nodes(), Double.POSITIVE_INFINITY),
                        distances.get(node),
                        cpus(node)))
                .toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Topology that && cpus.equals(that.cpus) && distances.equals(that.distances);
    }

    @Override
    public int hashCode() {
        return Objects.hash(cpus, distances);
    }

    @Override
    public String toString() {
        return "Topology[cpus=" + cpus + ", distances=" + distances + "]";
    }
}
