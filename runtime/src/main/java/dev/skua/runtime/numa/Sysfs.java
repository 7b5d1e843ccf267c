package dev.skua.runtime.numa;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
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

    /** Reads the nodes, and gives each one's CPUs and its distances to {@code make}, which may refuse them. */
    public static <T> T read(Path root, BiFunction<int[][], int[][], T> make) throws IOException {
        if (!Files.isDirectory(root)) {
            throw new NoSuchFileException(root.toString(), null, "no such folder");
        }
        Path online = root.resolve("devices/system/cpu/online");
        BitSet onlineCpus = Files.exists(online) ? cpuList(text(online), online) : null;
        SortedMap<Integer, Path> folders = nodeFolders(root.resolve("devices/system/node"));
        List<Path> nodes = List.copyOf(folders.values());
        List<Integer> numbers = List.copyOf(folders.keySet());
        int[][] cpus = new int[nodes.size()][];
        int[][] distances = new int[nodes.size()][];
        for (int node = 0; node < cpus.length; node++) {
            BitSet own = cpusOf(nodes.get(node));
            if (onlineCpus != null) {
                own.and(onlineCpus);
            }
            cpus[node] = own.stream().toArray();
            distances[node] = distances(nodes.get(node).resolve("distance"), node, numbers);
        }
        try {
            return Arrays.stream(cpus).anyMatch(own -> own.length > 0)
                    ? make.apply(cpus, distances)
                    : flat(onlineCpus, make);
        } catch (IllegalArgumentException e) {
            throw new IOException(root + ": " + e.getMessage(), e);
        }
    }

    /** One node with the given CPUs, or else with as many as the JVM sees. */
    public static <T> T flat(@Nullable BitSet cpus, BiFunction<int[][], int[][], T> make) {
        IntStream numbers = cpus != null
                ? cpus.stream()
                : IntStream.range(0, Runtime.getRuntime().availableProcessors());
        return make.apply(new int[][] {numbers.toArray()}, new int[][] {{LOCAL}});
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

    /**
     * The nodes' folders in the order of their numbers, which may have gaps. That is also the order of the columns of
     * distances.
     */
    private static SortedMap<Integer, Path> nodeFolders(Path parent) throws IOException {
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
        return nodes;
    }

    /**
     * Reads a node's CPUs from {@code cpulist}. Old kernels have only the mask {@code cpumap}: words of 32 bits, the
     * highest first.
     */
    private static BitSet cpusOf(Path node) throws IOException {
        Path list = node.resolve("cpulist");
        Path mask = node.resolve("cpumap");
        if (Files.exists(list) || !Files.exists(mask)) {
            return Files.exists(list) ? cpuList(text(list), list) : new BitSet();
        }
        String text = text(mask);
        if (!text.matches("\\p{XDigit}{1,8}(,\\p{XDigit}{8})*+")) {
            throw new IOException(mask + ": expected a mask such as 00000000,000000ff, but found '" + text + "'");
        }
        BigInteger bits = new BigInteger(text.replace(",", ""), 16);
        BitSet cpus = new BitSet();
        IntStream.range(0, bits.bitLength()).filter(bits::testBit).forEach(cpus::set);
        return cpus;
    }

    private static int[] distances(Path file, int node, List<Integer> numbers) throws IOException {
        int nodes = numbers.size();
        if (!Files.exists(file)) {
            return IntStream.range(0, nodes)
                    .map(other -> other == node ? LOCAL : REMOTE)
                    .toArray();
        }
        String text = text(file);
        String[] words = text.split("\\s+", -1);
        // Nodes that are offline have no folder, but some kernels still give them a column.
        boolean byNumber = words.length > nodes
                && words.length > numbers.get(nodes - 1)
                && words[numbers.get(node)].equals(String.valueOf(LOCAL));
        if ((words.length != nodes && !byNumber) || !Arrays.stream(words).allMatch(word -> word.matches("\\d{1,9}"))) {
            throw new IOException(
                    file + ": expected " + nodes + " distances, one for each node, but found '" + text + "'");
        }
        return IntStream.range(0, nodes)
                .map(other -> Integer.parseInt(words[byNumber ? numbers.get(other) : other]))
                .toArray();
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
