package dev.skua.experiment.result;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The machine and the JVM that a result came from.
 *
 * @param cpuQuota the cores' worth of time that the process's cgroups allow, if any sets a limit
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
    /** The JVM options that are safe to share: sizes, switches and numbers. Free text may hold a path or a password. */
    private static final Pattern HARMLESS = Pattern.compile(
            "-XX:[+-]\\w+|-XX:\\w+=-?[\\d.]+[kKmMgGtT]?|-X(m[xsn]|ss)\\d+[kKmMgGtT]?|-X(int|comp|batch|mixed)|-(ea|esa|server|client)"
                    + "|-D(java\\.util\\.concurrent\\.ForkJoinPool\\.common\\.parallelism|jdk\\.virtualThreadScheduler\\.\\w+)=\\d+");

    /** A copy with only the JVM options that bear on performance. An agent's option loses its path and arguments. */
    public Host shareable() {
        List<String> kept = jvmFlags.stream()
                .map(flag -> flag.replaceFirst("(?s)^(-(?:javaagent|agentlib|agentpath)):.*", "$1"))
                .filter(flag -> flag.matches("-(javaagent|agentlib|agentpath)")
                        || HARMLESS.matcher(flag).matches())
                .toList();
        return new Host(name, system, cpu, cores, numaNodes, cpuQuota, jvm, kept);
    }
}
