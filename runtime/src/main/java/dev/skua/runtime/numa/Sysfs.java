package dev.skua.runtime.numa;

import dev.skua.runtime.Topology;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a machine's NUMA nodes from Linux's sysfs, and the CPUs that this process may use. */
public final class Sysfs {
    private static final Pattern NODE = Pattern.compile("node(\\d{1,9})");
    private static final Pattern CPU_RANGE = Pattern.compile("(\\d{1,6})(?:-(\\d{1,6}))?");
    private static final String ALLOWED = "Cpus_allowed_list:";

    /** The distances that the kernel itself assumes where the firmware gives none. */
    private static final int LOCAL = 10;

    private static final int REMOTE = 20;

    private Sysfs() {}

    public static Topology read(Path root) throws IOException {
        Path online = root.resolve("devices/system/cpu/online");
        BitSet onlineCpus = Files.exists(online) ? cpuList(text(online), online) : null;
        List<Path> nodes = nodeFolders(root.resolve("devices/system/node"));
        int[][] cpus = new int[nodes.size()][];
        int[][] distances = new int[nodes.size()][];
        for (int node = 0; node < cpus.length; node++) {
            Path list = nodes.get(node).resolve("cpulist");
            BitSet own = Files.exists(list) ? cpuList(text(list), list) : new BitSet();
            if (onlineCpus != null) {
                own.and(onlineCpus);
            }
            cpus[node] = own.stream().toArray();
            distances[node] = distances(nodes.get(node).resolve("distance"), node, cpus.length);
        }
        try {
            return Arrays.stream(cpus).anyMatch(own -> own.length > 0)
                    ? Topology.of(cpus, distances)
                    : flat(onlineCpus);
        } catch (IllegalArgumentException e) {
            throw new IOException(root + ": " + e.getMessage(), e);
        }
    }

    /** One node with the given CPUs, or else with as many as the JVM sees. */
    public static Topology flat(@Nullable BitSet cpus) {
        IntStream numbers = cpus != null
                ? cpus.stream()
                : IntStream.range(0, Runtime.getRuntime().availableProcessors());
        return Topology.of(new int[][] {numbers.toArray()}, new int[][] {{LOCAL}});
    }

    /** The CPUs in a process's status file, or null where there is none. */
    public static @Nullable BitSet allowedCpus(Path status) throws IOException {
        if (Files.exists(status)) {
            for (String line : Files.readAllLines(status, StandardCharsets.ISO_8859_1)) {
                if (line.startsWith(ALLOWED)) {
                    return cpuList(line.substring(ALLOWED.length()).trim(), status);
                }
            }
        }
        return null;
    }

    /** In the order of their numbers, which may have gaps. That is also the order of the columns of distances. */
    private static List<Path> nodeFolders(Path parent) throws IOException {
        SortedMap<Integer, Path> nodes = new TreeMap<>();
        if (Files.isDirectory(parent)) {
            try (Stream<Path> entries = Files.list(parent)) {
                entries.forEach(entry -> {
                    Matcher name = NODE.matcher(entry.getFileName().toString());
                    if (name.matches()) {
                        nodes.put(Integer.parseInt(name.group(1)), entry);
                    }
                });
            }
        }
        return List.copyOf(nodes.values());
    }

    private static int[] distances(Path file, int node, int nodes) throws IOException {
        if (!Files.exists(file)) {
            return IntStream.range(0, nodes)
                    .map(other -> other == node ? LOCAL : REMOTE)
                    .toArray();
        }
        String text = text(file);
        String[] words = text.split("\\s+", -1);
        if (words.length != nodes || !Arrays.stream(words).allMatch(word -> word.matches("\\d{1,9}"))) {
            throw new IOException(
                    file + ": expected " + nodes + " distances, one for each node, but found '" + text + "'");
        }
        return Arrays.stream(words).mapToInt(Integer::parseInt).toArray();
    }

    private static BitSet cpuList(String text, Path file) throws IOException {
        BitSet cpus = new BitSet();
        for (String item : text.isEmpty() ? new String[0] : text.split(",", -1)) {
            Matcher range = CPU_RANGE.matcher(item.trim());
            boolean valid = range.matches();
            int first = valid ? Integer.parseInt(range.group(1)) : 0;
            int last = valid && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
            if (!valid || last < first) {
                throw new IOException(file + ": expected CPUs such as 0-7,16-23, but found '" + text + "'");
            }
            cpus.set(first, last + 1);
        }
        return cpus;
    }

    /** Trimming also drops the zero byte that some kernels put at the end. */
    private static String text(Path file) throws IOException {
        return Files.readString(file, StandardCharsets.ISO_8859_1).trim();
    }
}
