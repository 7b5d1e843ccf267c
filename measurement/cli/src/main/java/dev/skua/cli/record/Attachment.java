package dev.skua.cli.record;

import dev.skua.experiment.BadInputException;
import dev.skua.workloads.PoolKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One recording by the agent in another JVM. The two talk through the files of a folder beside the recording, which the
 * agent's class {@code Control} describes. The agent ends by itself, whatever becomes of this process.
 */
public final class Attachment implements Closeable {
    private static final Duration POLL = Duration.ofMillis(50);

    /** The agent answers within this long of when it should, unless its JVM is stopped or stuck. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** A pool and its jobs, or its uses of connections. A size of 0 stands for none. */
    public record Pool(String name, PoolKind kind, int size, long count) {}

    /** The notes are clauses on what was not recorded. */
    public record Report(List<Pool> pools, List<String> notes) {}

    private final ProcessHandle jvm;
    private final Path out;
    private final Path folder;

    public Attachment(ProcessHandle jvm, Path out) throws IOException {
        this.jvm = jvm;
        this.out = out.toAbsolutePath();
        if (Files.exists(out) && (!Files.isRegularFile(out) || Files.size(out) > 0)) {
            throw new BadInputException(out + " exists; remove it, or give another name with --out");
        }
        try {
            folder = Files.createTempDirectory(this.out.getParent(), ".skua-record-");
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot write in the folder " + this.out.getParent() + "; give a file in another with --out", e);
        }
    }

    /** Loads the agent, and waits until it records. */
    public void start(Path agent, Duration duration) throws IOException, InterruptedException {
        Files.write(out, new byte[0]);
        Files.writeString(folder.resolve("jar"), agent.toString());
        Files.writeString(folder.resolve("out"), out.toString());
        Files.writeString(folder.resolve("millis"), String.valueOf(duration.toMillis()));
        Files.writeString(folder.resolve("pid"), ProcessHandle.current().pid() + " " + jvm.pid());
        Jvms.load(jvm.pid(), agent, "control=" + folder);
        if (!Files.exists(folder.resolve("loaded"))) {
            throwIfFailed();
            throw new IOException(
                    "the agent did not start in the JVM " + jvm.pid() + ", whose standard error says why. "
                            + "That JVM must be able to write in " + out.getParent()
                            + " under this name; for one in a container, run skua record in that container");
        } else if (!await("opened", Duration.ZERO)) {
            throw new IOException("the JVM " + jvm.pid() + " exited before the recording began");
        }
    }

    /** Asks the agent to end the recording now. */
    public void stop() {
        try {
            Files.writeString(folder.resolve("stop"), "");
        } catch (IOException ended) {
            // The folder is gone, so the recording has ended.
        }
    }

    /** Waits for the end. Empty if the JVM was killed; the file then has all but the last second. */
    public Optional<Report> finish(Duration duration) throws IOException, InterruptedException {
        if (!await("ended", duration)) {
            return Optional.empty();
        }
        List<String[]> lines = Files.readAllLines(folder.resolve("ended")).stream()
                .map(line -> line.split("\t", -1))
                .toList();
        return Optional.of(new Report(
                lines.stream()
                        .filter(fields -> fields[0].equals("pool"))
                        .map(fields -> new Pool(
                                fields[1],
                                PoolKind.named(fields[2]).orElseThrow(),
                                Integer.parseInt(fields[3]),
                                Long.parseLong(fields[4])))
                        .sorted(Comparator.comparingLong(Pool::count).reversed())
                        .toList(),
                lines.stream()
                        .filter(fields -> fields[0].equals("note"))
                        .map(fields -> fields[1])
                        .toList()));
    }

    /** False if the JVM is gone and the file has not come. */
    private boolean await(String name, Duration expected) throws IOException, InterruptedException {
        long end = System.nanoTime() + expected.plus(PATIENCE).toNanos();
        while (true) {
            boolean wasAlive = jvm.isAlive() && jvm.info().command().isPresent();
            throwIfFailed();
            if (Files.exists(folder.resolve(name)) || !wasAlive) {
                return Files.exists(folder.resolve(name));
            } else if (System.nanoTime() - end > 0) {
                throw new IOException("the JVM " + jvm.pid() + " does not answer, and may be stopped. " + out
                        + " has the jobs so far, and the agent ends by itself once the JVM runs again");
            }
            Thread.sleep(POLL.toMillis());
        }
    }

    private void throwIfFailed() throws IOException {
        if (Files.exists(folder.resolve("failed"))) {
            throw new IOException(Files.readString(folder.resolve("failed")).strip());
        }
    }

    /** Removes the folder, and the recording if it is empty. */
    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.deleteIfExists(file);
            }
        }
        Files.deleteIfExists(folder);
        if (Files.isRegularFile(out) && Files.size(out) == 0) {
            Files.delete(out);
        }
    }
}
