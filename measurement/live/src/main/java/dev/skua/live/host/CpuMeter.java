package dev.skua.live.host;

import dev.skua.experiment.doubt.HostDoubt;
import dev.skua.experiment.result.CpuShares;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds where the CPU time has gone since this meter was created, from Linux's accounting in {@code /proc}. */
public final class CpuMeter {
    /** The kernel's accounts are in hundredths of a second on every system that Java runs on. */
    private static final double TICK_MILLIS = 10;

    /**
     * A CPU's line in {@code /proc/stat}. The groups are its number and its idle, iowait and steal (hypervisor) times.
     */
    private static final Pattern CPU = Pattern.compile("(?m)^cpu(\\d+)(?: \\d+){3} (\\d+) (\\d+)(?: \\d+){2} (\\d+)");

    /** A process's {@code stat} file: its pid, its name, which may hold any character, and its user and system time. */
    private static final Pattern PROCESS = Pattern.compile("(?s)(\\d+) \\((.*)\\)(?: \\S+){11} (\\d+) (\\d+) .*");

    /** Another process is listed among the busiest only if it used at least this share of one CPU. */
    private static final double BUSY = 0.05;

    private static final int MOST_NAMED = 4;

    /**
     * Where the CPU time went.
     *
     * @param busiest the other processes that took most, each with its name and number
     */
    public record Accounts(CpuShares shares, List<String> busiest) {
        HostDoubt.CpuTaken taken() {
            return new HostDoubt.CpuTaken(shares.otherProcesses(), busiest, shares.hypervisor(), shares.quota());
        }
    }

    private record Use(String process, double millis) {}

    /**
     * The counters at one moment, in milliseconds. {@code lines} holds the lines of {@code /proc/stat} for the CPUs
     * that this process may use.
     */
    private record Reading(double wall, Use own, Map<String, Double> others, List<MatchResult> lines) {
        double column(int group) {
            return lines.stream().mapToDouble(line -> millis(line, group)).sum();
        }

        double idle() {
            return column(2) + column(3);
        }

        List<String> text() {
            return lines.stream().map(MatchResult::group).toList();
        }
    }

    private final Path root;
    private final Set<Integer> cpus;
    private final LongSupplier nanoTime;
    private final Cgroups cgroups;
    private final Optional<Reading> first;
    private final double throttledBefore;

    public CpuMeter() {
        this(Path.of("/"), Set.copyOf(Machine.cpus()), System::nanoTime);
    }

    public CpuMeter(Path root, Set<Integer> cpus, LongSupplier nanoTime) {
        this.root = root;
        this.cpus = cpus;
        this.nanoTime = nanoTime;
        cgroups = new Cgroups(root);
        throttledBefore = cgroups.throttledMillis().orElse(0.0);
        first = read();
    }

    private Optional<Reading> read() {
        double wall = nanoTime.getAsLong() / 1e6;
        List<MatchResult> lines = CPU.matcher(Machine.read(root.resolve("proc/stat")))
                .results()
                .filter(line -> cpus.contains(Integer.valueOf(line.group(1))))
                .toList();
        return use(root.resolve("proc/self")).map(own -> new Reading(wall, own, othersThan(own), lines));
    }

    private Map<String, Double> othersThan(Use own) {
        try (Stream<Path> folders = Files.list(root.resolve("proc"))) {
            return folders.filter(folder -> folder.getFileName().toString().matches("\\d+"))
                    .flatMap(folder -> use(folder).stream())
                    .filter(other -> !other.process.equals(own.process))
                    .collect(Collectors.toMap(Use::process, Use::millis, Math::max));
        } catch (IOException | UncheckedIOException e) {
            return Map.of(); // The shares do not need the names.
        }
    }

    private static Optional<Use> use(Path folder) {
        return Optional.of(PROCESS.matcher(Machine.read(folder.resolve("stat"))))
                .filter(Matcher::matches)
                .map(stat -> new Use(
                        stat.group(2).replaceAll("\\p{Cc}", "?") + " " + stat.group(1),
                        millis(stat, 3) + millis(stat, 4)));
    }

    private static double millis(MatchResult line, int group) {
        return TICK_MILLIS * Double.parseDouble(line.group(group));
    }

    Optional<Double> throttledMillis() {
        return cgroups.throttledMillis().map(total -> total - throttledBefore);
    }

    public Optional<Accounts> accounts() {
        return first.flatMap(before -> read().flatMap(now -> between(before, now)));
    }

    /**
     * The CPU shares between two readings. The share of other processes is what remains after this process, idle time
     * and the hypervisor, since the kernel only samples busy time at ticks, but measures idle time exactly. Some
     * sandboxes never advance {@code /proc/stat}; there, that share is the sum over the visible processes.
     */
    private Optional<Accounts> between(Reading before, Reading now) {
        List<Use> others = now.others.entrySet().stream()
                .map(other -> new Use(
                        other.getKey(),
                        Math.max(0, other.getValue() - before.others.getOrDefault(other.getKey(), 0.0))))
                .sorted(Comparator.comparingDouble(Use::millis).reversed().thenComparing(Use::process))
                .toList();
        double wall = now.wall - before.wall;
        double all = wall * (now.lines.isEmpty() ? cpus.size() : now.lines.size());
        double own = Math.min(1, (now.own.millis - before.own.millis) / all);
        double inView = others.stream().mapToDouble(Use::millis).sum() / all;
        boolean advanced = !now.text().equals(before.text());
        if (all <= 0 || (!advanced && own + inView == 0)) {
            return Optional.empty();
        }
        double idle = Math.max(0, Math.min(1, advanced ? (now.idle() - before.idle()) / all : 1 - own - inView));
        double stolen = Math.min(1, (now.column(4) - before.column(4)) / all);
        double withheld = Math.min(1, throttledMillis().orElse(0.0) / all);
        return Optional.of(new Accounts(
                new CpuShares(own, Math.max(0, 1 - own - idle - stolen), stolen, withheld, idle),
                others.stream()
                        .filter(other -> other.millis >= BUSY * wall)
                        .limit(MOST_NAMED)
                        .map(Use::process)
                        .toList()));
    }
}
