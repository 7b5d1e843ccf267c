package dev.skua.cli.record;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.skua.experiment.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** The JVMs of this user on this host. It is the only class that names the module {@code jdk.attach}. */
public final class Jvms {
    /** The bit of SIGQUIT in the masks of {@code /proc/PID/status}. */
    private static final long SIGQUIT = 1 << 2;

    private Jvms() {}

    /** Their main classes or jars, by process id. Their arguments are left out, since those can hold passwords. */
    public static SortedMap<Long, String> list() {
        SortedMap<Long, String> jvms = new TreeMap<>();
        VirtualMachine.list()
                .forEach(jvm ->
                        jvms.put(Long.valueOf(jvm.id()), jvm.displayName().split(" ", 2)[0]));
        jvms.remove(ProcessHandle.current().pid());
        jvms.keySet().removeIf(pid -> ProcessHandle.of(pid).isEmpty());
        return jvms;
    }

    /**
     * Attaching sends SIGQUIT, which ends any process but a JVM that has finished starting. Java 17 does not look
     * first.
     *
     * @throws BadInputException unless it is safe to attach to the process
     */
    public static ProcessHandle check(long pid) throws IOException {
        ProcessHandle process = ProcessHandle.of(pid)
                .orElseThrow(
                        () -> new BadInputException("there is no process " + pid + "; skua record lists the JVMs"));
        Optional<String> owner = process.info().user();
        Optional<String> self = ProcessHandle.current().info().user();
        if (pid == ProcessHandle.current().pid()) {
            throw new BadInputException("process " + pid + " is this command itself");
        } else if (owner.isPresent() && self.isPresent() && !owner.equals(self)) {
            throw new BadInputException("process " + pid + " belongs to the user " + owner.get()
                    + "; run skua record as that user, as with sudo -u " + owner.get());
        }
        Path proc = Path.of("/proc", String.valueOf(pid));
        if (!(Files.isDirectory(proc) ? isJvm(proc) : list().containsKey(pid))) {
            throw new BadInputException("process " + pid + " is not a JVM; skua record lists the JVMs");
        } else if (Files.isDirectory(proc) && !answersAttach(proc)) {
            throw new BadInputException(
                    "the JVM " + pid
                            + " is still starting, or takes no signals and has no attach listener; try again, or start it with -javaagent");
        }
        return process;
    }

    private static boolean isJvm(Path proc) throws IOException {
        boolean isThread = !field(proc, "Tgid").equals(field(proc, "Pid"));
        return !isThread && read(proc.resolve("maps")).contains("/libjvm.so");
    }

    private static boolean answersAttach(Path proc) throws IOException {
        List<String> ids = List.of(field(proc, "NSpid").orElse("").split("\\s+"));
        return (Long.parseUnsignedLong(field(proc, "SigCgt").orElse("0"), 16) & SIGQUIT) != 0
                || Files.exists(proc.resolve("root/tmp/.java_pid" + ids.get(ids.size() - 1)));
    }

    private static Optional<String> field(Path proc, String name) throws IOException {
        return read(proc.resolve("status"))
                .lines()
                .filter(line -> line.startsWith(name + ":"))
                .map(line -> line.substring(name.length() + 1).strip())
                .findFirst();
    }

    private static String read(Path file) throws IOException {
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new IOException("cannot read " + file + "; run skua record as the user of that process", e);
        }
    }

    /** Returns when the agent's entry point has. */
    static void load(long pid, Path agent, String options) throws IOException {
        String atStart = "start it with -javaagent:" + agent + "=out=app.jfr,duration=60s";
        VirtualMachine jvm;
        try {
            jvm = VirtualMachine.attach(String.valueOf(pid));
        } catch (AttachNotSupportedException | IOException e) {
            throw new IOException(
                    "the JVM " + pid + " does not let tools attach (" + e.getMessage()
                            + "). Restart it without -XX:+DisableAttachMechanism, or " + atStart,
                    e);
        }
        try {
            jvm.loadAgent(agent.toString(), options);
        } catch (AgentLoadException | AgentInitializationException e) {
            String why = String.valueOf(e.getMessage()).strip();
            throw new IOException(
                    why.contains("EnableDynamicAgentLoading")
                            ? "the JVM " + pid
                                    + " does not let agents be loaded while it runs. Restart it with -XX:+EnableDynamicAgentLoading, or "
                                    + atStart
                            : "the JVM " + pid + " did not load the agent (" + why
                                    + "). It needs Java 17 or later with the module java.instrument, and must be able to read "
                                    + agent + "; for a JVM in a container, run skua record in that container",
                    e);
        } finally {
            jvm.detach();
        }
    }
}
