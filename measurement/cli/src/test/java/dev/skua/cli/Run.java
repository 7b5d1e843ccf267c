package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One call of the command, in this process. */
record Run(int status, String out, String err) {
    static Run of(String line, Object... more) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = Stream.concat(
                        Arrays.stream(line.split(" ")), Arrays.stream(more).map(Object::toString))
                .toArray(String[]::new);
        int status = Skua.run(new PrintWriter(out), new PrintWriter(err), words);
        return new Run(status, out.toString(), err.toString());
    }

    /** A call in a process of its own, with these JVM options and this input. */
    static Run inOwnJvm(List<String> options, String input, String... words) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Skua.class.getName()));
        command.addAll(List.of(words));
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (Writer pipe = process.outputWriter(StandardCharsets.UTF_8)) {
            pipe.write(input);
        }
        String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Run(process.waitFor(), "", err);
    }

    /** The results of a call that must succeed. */
    static JsonNode json(String line, Object... more) {
        Run run = of(
                line,
                Stream.concat(Arrays.stream(more), Stream.of("--format", "json"))
                        .toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return new JsonMapper().readTree(run.out());
    }

    /** The one line of a call that must be refused as bad input. */
    String complaint() {
        assertThat(status).as(err).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err.lines()).hasSize(1);
        return err;
    }
}
