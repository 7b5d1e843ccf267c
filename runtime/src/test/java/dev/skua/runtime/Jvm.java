package dev.skua.runtime;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts another JVM, and does not leave it behind if the test runs out of time. */
final class Jvm {
    record Outcome(int status, String output) {}

    private Jvm() {}

    static Outcome run(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Path log = Files.createTempFile("skua-jvm", ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = process.waitFor();
            String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
            return new Outcome(status, output.replaceAll("Picked up .*\\R", "").strip());
        } finally {
            process.destroyForcibly();
            Files.delete(log);
        }
    }
}
