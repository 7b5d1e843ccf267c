package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.agent.Agent;
import dev.skua.cli.record.Attachment;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JVM to be recorded, which runs a class of the tests or of the examples. */
final class Target implements AutoCloseable {
    static final String SECRET = "hunter2";

    interface Work {
        void run() throws Exception;
    }

    final Process process;
    private final BufferedReader answers;
    private final PrintWriter commands;

    /** The first line that it has printed. */
    final String greeting;

    /** The words are JVM options, the main class and its arguments. */
    Target(String... words) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dpassword=" + SECRET,
                "-cp",
                classPath().filter(entry -> !isOfAgent(entry)).collect(Collectors.joining(File.pathSeparator))));
        command.addAll(List.of(words));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("PASSWORD", SECRET);
        process = builder.start();
        answers = process.inputReader(StandardCharsets.UTF_8);
        commands = new PrintWriter(process.outputWriter(StandardCharsets.UTF_8), true);
        greeting = answers.readLine();
        assertThat(greeting).isNotNull();
    }

    private static Stream<String> classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator));
    }

    private static boolean isOfAgent(String entry) {
        return entry.matches(".*(/agent/target/|/skua-agent-|/byte-buddy-\\d).*");
    }

    /** The tests run before the agent's jar is built, so this one has its entry point and refers to the rest. */
    static Path agentJar(Path folder) throws IOException {
        Manifest manifest = new Manifest();
        Attributes entries = manifest.getMainAttributes();
        entries.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        entries.putValue("Premain-Class", Agent.class.getName());
        entries.putValue("Agent-Class", Agent.class.getName());
        entries.putValue("Can-Retransform-Classes", "true");
        entries.put(
                Attributes.Name.CLASS_PATH,
                classPath()
                        .filter(Target::isOfAgent)
                        .map(entry -> Path.of(entry).toUri().toString())
                        .collect(Collectors.joining(" ")));
        Path jar = folder.resolve("agent.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
                InputStream bytes = Agent.class.getResourceAsStream("Agent.class")) {
            out.putNextEntry(new JarEntry("dev/skua/agent/Agent.class"));
            bytes.transferTo(out);
        }
        return jar;
    }

    /** Has {@link Service} do something, and returns its answer. */
    String ask(String command) throws IOException {
        commands.println(command);
        return answers.readLine();
    }

    /** Records for as long as the work takes. */
    Attachment.Report record(Path agent, Path file, Work work) throws Exception {
        try (Attachment attachment = new Attachment(process.toHandle(), file)) {
            attachment.start(agent, Duration.ofHours(1));
            work.run();
            attachment.stop();
            return attachment.finish(Duration.ZERO).orElseThrow();
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
