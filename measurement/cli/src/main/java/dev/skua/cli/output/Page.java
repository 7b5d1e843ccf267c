package dev.skua.cli.output;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Text for a terminal: tables under headings, sentences that are wrapped, and numbered notes on verdicts. */
final class Page {
    static final int WIDTH = 100;

    private final PrintWriter out;

    /** The number of each note, by its text. Notes are numbered in the order of their first use. */
    private final Map<String, Integer> notes = new LinkedHashMap<>();

    Page(PrintWriter out) {
        this.out = out;
    }

    void section(List<String> heading, Grid grid) {
        if (!grid.isEmpty()) {
            paragraphs(heading);
            grid.write(out);
            out.println();
        }
    }

    /** Prints the texts as wrapped paragraphs, followed by an empty line. Prints nothing if there are no texts. */
    void paragraphs(List<String> texts) {
        texts.stream().flatMap(String::lines).forEach(this::paragraph);
        if (!texts.isEmpty()) {
            out.println();
        }
    }

    private void paragraph(String text) {
        String rest = text;
        while (rest.length() > WIDTH) {
            int space = rest.lastIndexOf(' ', WIDTH);
            int end = space > 2 ? space : WIDTH;
            line(rest.substring(0, end));
            rest = "  " + rest.substring(end).stripLeading();
        }
        line(rest);
    }

    private void line(String text) {
        out.println(text.replace('\u00a0', ' '));
    }

    /** Adds a footnote unless the same text is one already, and returns its mark, such as {@code [2]}. */
    String note(String text) {
        notes.putIfAbsent(text, notes.size() + 1);
        return "[" + notes.get(text) + "]";
    }

    /** Lists the verdicts other than ok, each with the marks of its reasons, as in {@code noisy [1]}; or else "ok". */
    String verdict(List<Result> results) {
        Map<Verdict, String> marks = new LinkedHashMap<>();
        results.stream()
                .filter(result -> result.reason() != null)
                .forEach(result ->
                        marks.merge(result.verdict(), note(result.engine() + ": " + result.reason()), String::concat));
        return marks.isEmpty()
                ? "ok"
                : marks.entrySet().stream()
                        .map(mark -> Words.of(mark.getKey()) + " " + mark.getValue())
                        .collect(Collectors.joining(", "));
    }

    void finish(List<String> remarks) {
        remarks.forEach(this::paragraph);
        notes.forEach((note, number) -> paragraph("[" + number + "] " + note));
    }
}
