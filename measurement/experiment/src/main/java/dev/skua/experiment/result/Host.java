package dev.skua.experiment.result;

import java.util.List;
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
        List<String> jvmFlags) {}
