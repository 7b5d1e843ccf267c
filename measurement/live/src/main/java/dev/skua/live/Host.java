package dev.skua.live;

import dev.skua.runtime.Topology;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The machine and the JVM that a result came from.
 *
 * @param cpuQuota the cores' worth of time that the process's cgroup allows, if it sets a limit
 */
public record Host(
        String name,
        String system,
        String cpu,
        int cores,
        int numaNodes,
        @Nullable Double cpuQuota,
        String jvm,
        List<String> jvmFlags) {
    public static Host current() {
        Matcher model = Pattern.compile("(?m)^model name\\s*: (.*)").matcher(read(Path.of("/proc/cpuinfo")));
        String name = read(Path.of("/proc/sys/kernel/hostname")).strip();
        return new Host(
                !name.isEmpty()
                        ? name
                        : System.getenv()
                                .getOrDefault("HOSTNAME", System.getenv().getOrDefault("COMPUTERNAME", "unknown")),
                System.getProperty("os.name") + " " + System.getProperty("os.version") + " "
                        + System.getProperty("os.arch"),
                model.find() ? model.group(1) : "unknown",
                Runtime.getRuntime().availableProcessors(),
                Topology.host().nodes(),
                quota(cgroupFile("cpu.max") + cgroupFile("cpu.cfs_quota_us") + cgroupFile("cpu.cfs_period_us")),
                System.getProperty("java.vm.name") + " " + Runtime.version(),
                ManagementFactory.getRuntimeMXBean().getInputArguments());
    }

    /** From a quota and a period, as either version of cgroups gives them. */
    static @Nullable Double quota(String text) {
        Matcher limit = Pattern.compile("(\\d+)\\s+(\\d+)\\s*").matcher(text);
        return limit.matches() ? Double.parseDouble(limit.group(1)) / Double.parseDouble(limit.group(2)) : null;
    }

    /** A file of this process's CPU cgroup, or nothing. In a container that group is the root of what is mounted. */
    static String cgroupFile(String name) {
        Matcher own = Pattern.compile("(?m)^\\d+:(|(?:[^:]*,)?cpu(?:,[^:]*)?):/(.*)$")
                .matcher(read(Path.of("/proc/self/cgroup")));
        while (own.find()) {
            Path mount = Path.of("/sys/fs/cgroup", own.group(1));
            String text = read(
                    Files.isDirectory(mount.resolve(own.group(2)))
                            ? mount.resolve(own.group(2)).resolve(name)
                            : mount.resolve(name));
            if (!text.isEmpty()) {
                return text;
            }
        }
        return "";
    }

    private static String read(Path file) {
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return ""; // Only Linux has these files, and not every Linux all of them.
        }
    }
}
