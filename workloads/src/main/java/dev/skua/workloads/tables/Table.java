package dev.skua.workloads.tables;

import dev.skua.workloads.Skip;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.TraceOptions.Separator;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file as rows of fields under named columns.
 *
 * @param sheet the names, and the rows in the head of the file
 * @param separator null unless the file is of separated values
 */
public record Table(Sheet sheet, @Nullable Separator separator, Parser parser) {
    /** Takes the rows of a file. */
    public interface Sink {
        void row(long line, List<String> fields);

        /** For a line that is no row of this table. */
        void skip(long line, Skip why);
    }

    /** Reads a text from its start. */
    public interface Parser {
        void parse(BufferedReader text, Sink sink) throws IOException;
    }

    /** A log whose rows are lines. The function gives a line's fields, or null for a line of another layout. */
    public static Table ofLines(Head head, List<String> names, Function<String, @Nullable List<String>> fields) {
        return of(head, names, (text, sink) -> {
            long number = 1;
            for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
                String trimmed = Decoding.trim(line);
                List<String> row = trimmed.isEmpty() ? null : fields.apply(trimmed);
                if (row != null) {
                    sink.row(number, row);
                } else if (!trimmed.isEmpty()) {
                    sink.skip(number, trimmed.startsWith("#") ? Skip.COMMENT : Skip.OTHER_LAYOUT);
                }
            }
        });
    }

    /** The parser also gives the first rows, from the head. */
    public static Table of(Head head, List<String> names, Parser parser) {
        List<List<String>> rows = new ArrayList<>();
        forEachRow(parser, new BufferedReader(new StringReader(head.text)), rows::add);
        return new Table(new Sheet(names, rows), null, parser);
    }

    public static void forEachRow(Parser parser, BufferedReader text, Consumer<List<String>> action) {
        try {
            parser.parse(text, new Sink() {
                @Override
                public void row(long line, List<String> fields) {
                    action.accept(fields);
                }

                @Override
                public void skip(long line, Skip why) {}
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same table with one more column, whose fields are computed from the others when they are asked for. */
    public Table with(String name, Function<List<String>, String> field) {
        int width = sheet.names().size();
        UnaryOperator<List<String>> widen =
                row -> view(width + 1, column -> column == width ? field.apply(row) : Sheet.field(row, column));
        return new Table(
                new Sheet(
                        Stream.concat(sheet.names().stream(), Stream.of(name)).toList(),
                        sheet.rows().stream().map(widen).toList()),
                separator,
                (text, sink) -> parser.parse(text, new Sink() {
                    @Override
                    public void row(long line, List<String> fields) {
                        sink.row(line, widen.apply(fields));
                    }

                    @Override
                    public void skip(long line, Skip why) {
                        sink.skip(line, why);
                    }
                }));
    }

    /** A row whose fields are not copied. */
    public static List<String> view(int width, IntFunction<String> field) {
        return new AbstractList<>() {
            @Override
            public String get(int column) {
                return field.apply(column);
            }

            @Override
            public int size() {
                return width;
            }
        };
    }
}
