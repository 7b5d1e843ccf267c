package dev.skua.live.host;

import dev.skua.experiment.result.Host;
import dev.skua.runtime.Topology;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Describes this machine and this JVM. */
public final class Machine {
    private Machine() {}

    public static Host describe() {
        Matcher model = Pattern.compile("(?m)^model name\\s*: (.*)").matcher(read(Path.of("/proc/cpuinfo")));
        String name = read(Path.of("/proc/sys/kernel/hostname")).strip();
        return new Host(
                        !name.isEmpty()
                                ? name
                                : System.getenv()
                                        .getOrDefault(
                                                "HOSTNAME", System.getenv().getOrDefault("COMPUTERNAME", "unknown")),
                        System.getProperty("os.name") + " " + System.getProperty("os.version") + " "
                                + System.getProperty("os.arch"),
                        model.find() ? model.group(1) : "unknown",
                        Runtime.getRuntime().availableProcessors(),
                        Topology.host().nodes(),
                        new Cgroups(Path.of("/")).quota().orElse(null),
                        System.getProperty("java.vm.name") + " " + Runtime.version(),
                        ManagementFactory.getRuntimeMXBean().getInputArguments())
                .shareable();
    }

    /** The CPUs that this process may use. */
    public static List<Integer> cpus() {
        Topology host = Topology.host();
        return IntStream.range(0, host.nodes())
                .boxed()
                .flatMap(node -> host.cpus(node).stream())
                .toList();
    }

    public static boolean isLinux() {
        return "Linux".equals(System.getProperty("os.name"));
    }

    static String read(Path file) {
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return ""; // Only Linux has these files, and not every Linux all of them.
        }
    }
}
