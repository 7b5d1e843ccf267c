package dev.skua.live.host;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** This process's CPU cgroup and its parents, of either version. A limit on any of them binds the process. */
final class Cgroups {
    private static final Pattern MEMBERSHIP = Pattern.compile("(?m)^\\d+:(|(?:[^:]*,)?cpu(?:,[^:]*)?):/(.*)$");
    private static final Pattern LIMIT = Pattern.compile("(\\d+)\\s+(\\d+)\\s*");
    private static final Pattern THROTTLED = Pattern.compile("(?m)^throttled_(usec|time) (\\d+)");

    private final List<Path> groups = new ArrayList<>();

    /** In a container, the process's own group is the root of what is mounted, and the folders below it are missing. */
    Cgroups(Path root) {
        Matcher own = MEMBERSHIP.matcher(Machine.read(root.resolve("proc/self/cgroup")));
        while (own.find()) {
            Path group = mount(root.resolve("sys/fs/cgroup"), own.group(1));
            groups.add(group);
            for (String name :
                    own.group(2).isEmpty() ? new String[0] : own.group(2).split("/", -1)) {
                group = group.resolve(name);
                groups.add(group);
            }
        }
    }

    /** Version 1 mounts controllers together under their names, in an order that need not be the kernel's. */
    private static Path mount(Path parent, String controllers) {
        return controllers.isEmpty()
                ? parent
                : Stream.of(controllers, "cpu,cpuacct", "cpuacct,cpu")
                        .map(parent::resolve)
                        .filter(Files::isDirectory)
                        .findFirst()
                        .orElse(parent.resolve("cpu"));
    }

    /** The tightest limit, in cores. */
    Optional<Double> quota() {
        return groups.stream()
                .map(group -> Stream.of("cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
                        .map(name -> Machine.read(group.resolve(name)))
                        .collect(Collectors.joining()))
                .map(LIMIT::matcher)
                .filter(Matcher::matches)
                .map(limit -> Double.parseDouble(limit.group(1)) / Double.parseDouble(limit.group(2)))
                .min(Comparator.naturalOrder());
    }

    /** So far, over all CPUs. Each group counts only what its own limit withheld. */
    Optional<Double> throttledMillis() {
        return groups.stream()
                .map(group -> THROTTLED.matcher(Machine.read(group.resolve("cpu.stat"))))
                .filter(Matcher::find)
                .map(line -> Long.parseLong(line.group(2)) / (line.group(1).equals("usec") ? 1e3 : 1e6))
                .reduce(Double::sum);
    }
}
