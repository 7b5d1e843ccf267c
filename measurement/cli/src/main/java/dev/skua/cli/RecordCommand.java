package dev.skua.cli;

import dev.skua.cli.record.Attachment;
import dev.skua.cli.record.Jvms;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.workloads.PoolKind;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** {@code skua record}. */
final class RecordCommand extends Command {
    static final String NAME = "record";

    /** The system property that names the agent's jar, if that is not beside this command's. */
    static final String AGENT_PROPERTY = "skua.agent";

    private static final Duration USUAL_DURATION = Duration.ofSeconds(60);
    private static final Key<Duration> DURATION = Keys.time(
            "duration",
            Duration.ofMillis(100),
            Duration.ofDays(7),
            "How long to record. Ctrl-C ends the recording sooner, and keeps the file. Default: 60s.");

    /** After Ctrl-C, the agent lets the last jobs end, and restores the classes. */
    private static final Duration LONGEST_STOP = Duration.ofSeconds(20);

    private static final int MOST_POOLS_SHOWN = 20;

    RecordCommand() {
        super(NAME);
        addParameters("PID", "0..1", "The process id of a JVM of this user. With none, the JVMs are listed.");
        addKey(DURATION);
        addOption("out", "FILE", "The file to write, which must be new. Default: skua-PID.jfr.");
    }

    @Override
    void run() throws IOException, InterruptedException {
        if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
            throw new IOException(
                    "this Java cannot attach to another, since it lacks the module jdk.attach. Run skua on a JDK,"
                            + " or start the service with -javaagent:" + agent());
        } else if (!parameters().isEmpty()) {
            record(parameters().get(0));
        } else if (option("out").isPresent() || option(DURATION).isPresent()) {
            throw new BadInputException("give the process id of the JVM to record; skua record alone lists the JVMs");
        } else {
            list();
        }
    }

    private void list() {
        Map<Long, String> jvms = Jvms.list();
        jvms.forEach((pid, name) -> out().println(Words.format("%-8d %s", pid, name)));
        err().println(
                        jvms.isEmpty()
                                ? "No other JVM of this user was found. A JVM that runs with -XX:-UsePerfData is never listed, but you can record it by its process id."
                                : "Record one with: skua record PID --duration 60s --out app.jfr");
    }

    private void record(String pid) throws IOException, InterruptedException {
        if (!pid.matches("[1-9]\\d{0,8}")) {
            throw new BadInputException("'" + pid + "' is not a process id; skua record lists the JVMs");
        }
        Duration duration = option(DURATION).orElse(USUAL_DURATION);
        Path out = Path.of(option("out").orElse("skua-" + pid + ".jfr"));
        ProcessHandle jvm = Jvms.check(Long.parseLong(pid));
        Path agent = agent();
        CountDownLatch done = new CountDownLatch(1);
        try (Attachment attachment = new Attachment(jvm, out)) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(attachment, done)));
            attachment.start(agent, duration);
            err().println("Recording the JVM " + pid + " for " + Words.of(duration) + "...");
            report(attachment.finish(duration), out);
        } finally {
            done.countDown();
        }
    }

    private static void stop(Attachment attachment, CountDownLatch done) {
        attachment.stop();
        try {
            boolean unused = done.await(LONGEST_STOP.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Path agent() throws IOException {
        try {
            Path own = Path.of(Skua.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            Path agent = Optional.ofNullable(System.getProperty(AGENT_PROPERTY))
                    .map(Path::of)
                    .orElse(own.resolveSibling("skua-agent.jar"));
            if (!Files.isRegularFile(agent)) {
                throw new IOException(agent + " is missing; it comes with skua.jar, and belongs in the same folder");
            }
            return agent.toAbsolutePath();
        } catch (URISyntaxException e) {
            throw new IOException("cannot find the folder of skua.jar", e);
        }
    }

    private void report(Optional<Attachment.Report> outcome, Path file) throws IOException {
        if (outcome.isEmpty()) {
            if (Files.size(file) == 0) {
                throw new IOException("the JVM ended abruptly, before anything was written");
            }
            out().println("The JVM ended abruptly. " + file + " has its jobs, except those of the last second.");
            return;
        }
        Attachment.Report report = outcome.get();
        report.pools().stream().limit(MOST_POOLS_SHOWN).map(RecordCommand::line).forEach(out()::println);
        if (report.pools().size() > MOST_POOLS_SHOWN) {
            out().println("And " + (report.pools().size() - MOST_POOLS_SHOWN) + " pools with fewer jobs.");
        }
        report.notes().forEach(note -> out().println("Note: " + note + "."));
        out().println(
                        report.pools().stream().allMatch(pool -> pool.kind() == PoolKind.HIKARI)
                                ? "No pool that the agent knows ran a job, so " + file
                                        + " has nothing to plan for. Record while the service is under load."
                                : "Saved in " + file + ". Next: skua plan " + file + " --p99 TIME");
    }

    private static String line(Attachment.Pool pool) {
        PoolKind kind = pool.kind();
        return pool.name() + ": " + kind.title + (pool.size() == 0 ? "" : " with " + kind.setting + " " + pool.size())
                + ", " + pool.count() + (kind == PoolKind.HIKARI ? " use" : " job") + (pool.count() == 1 ? "" : "s");
    }
}
