package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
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
