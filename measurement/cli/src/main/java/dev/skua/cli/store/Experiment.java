package dev.skua.cli.store;

import dev.skua.cli.output.Json;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.files.Pipes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * Identifies the sweep that a result folder belongs to. It is stored as the folder's {@code experiment.json}.
 *
 * @param fingerprint a hash of the command and its cells, which tells whether two sweeps are the same
 * @param arguments the command-line arguments that repeat the sweep
 * @param shown the keys that were set
 */
public record Experiment(
        int format, String version, String fingerprint, int cells, List<String> arguments, List<String> shown) {
    /**
     * Describes a sweep and computes its fingerprint. Only keys that were set are hashed, so that a later version with
     * more keys can continue the folder. A trace or a task graph is hashed by its content, not its name.
     */
    public static Experiment of(String command, List<String> arguments, List<Scenario> cells, Collection<String> shown)
            throws IOException {
        MessageDigest digest = sha256();
        try (OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
            sink.write(command.getBytes(StandardCharsets.UTF_8));
            Set<String> files = new LinkedHashSet<>();
            for (Scenario cell : cells) {
                ObjectNode keys = Json.given(cell);
                Stream.of(Keys.TRACE, MakespanKeys.GRAPH)
                        .filter(cell::isGiven)
                        .forEach(key -> files.add(keys.remove(key.name()).asString()));
                sink.write(keys.toString().getBytes(StandardCharsets.UTF_8));
                // The number of workers is hashed even if it was not set and so depends on the host, except for
                // predict, tune and plan.
                sink.write(
                        command.matches("(predict|tune|plan).*")
                                ? new byte[0]
                                : cell.get(Keys.WORKERS).toString().getBytes(StandardCharsets.UTF_8));
            }
            for (String file : files) {
                Files.copy(Pipes.fileOf(file), sink);
            }
        }
        return new Experiment(
                Json.FORMAT,
                Json.VERSION,
                HexFormat.of().formatHex(digest.digest()),
                cells.size(),
                arguments,
                List.copyOf(shown));
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    /** The command for a POSIX shell, without the options that say where its results went. */
    public String commandLine() {
        StringJoiner line = new StringJoiner(" ").add("skua");
        for (int i = 0; i < arguments.size(); i++) {
            String word = arguments.get(i);
            if (word.matches("--(out|shard)")) {
                i++;
            } else if (!word.matches("(?s)--(out|shard)=.*")) {
                line.add(word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'");
            }
        }
        return line.toString();
    }
}
