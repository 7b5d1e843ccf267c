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

/** This process's CPU cgroup and its ancestors, in cgroup v1 or v2. A limit on any of them applies to the process. */
final class Cgroups {
    private static final Pattern MEMBERSHIP = Pattern.compile("(?m)^\\d+:(|(?:[^:]*,)?cpu(?:,[^:]*)?):/(.*)$");
    private static final Pattern LIMIT = Pattern.compile("(\\d+)\\s+(\\d+)\\s*");
    private static final Pattern THROTTLED = Pattern.compile("(?m)^throttled_(usec|time) (\\d+)");

    private final List<Path> groups = new ArrayList<>();

    /**
     * Finds the groups under {@code root}. In a container, the process's own group is the root of the mount, so the
     * folders that its path names below that root are missing.
     */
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

    /**
     * The folder in which the controllers are mounted. Cgroup v1 names it after all of them, as in {@code cpu,cpuacct},
     * and their order may differ from that in {@code /proc/self/cgroup}.
     */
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

    /**
     * The time throttled so far, summed over all CPUs and groups. Each group counts only what its own limit withheld.
     */
    Optional<Double> throttledMillis() {
        return groups.stream()
                .map(group -> THROTTLED.matcher(Machine.read(group.resolve("cpu.stat"))))
                .filter(Matcher::find)
                .map(line -> Long.parseLong(line.group(2)) / (line.group(1).equals("usec") ? 1e3 : 1e6))
                .reduce(Double::sum);
    }
}
