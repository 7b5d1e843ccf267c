package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.DockerLog;
import dev.skua.workloads.tables.SeparatedValues;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a file before the user's options apply. A source fills it in. Columns are counted from 0, and -1
 * stands for one that the file does not have.
 */
public final class Description {
    /** What the time of a row marks. */
    public enum Stamp {
        START,
        /** The size is taken off, unless the stamps are whole seconds and so say little of the start. */
        END,
        /** An end that is taken as it stands. */
        PLAIN_END
    }

    /** The case in which a rule does not skip its rows. */
    public enum Unless {
        NEVER,
        /** The user has chosen rows by the rule's column. */
        CHOSEN,
        /** The user has chosen rows by the rule's column, or the file has no other jobs. */
        CHOSEN_OR_ALONE
    }

    /**
     * A rule for skipping rows that are no jobs. Its test sees each row in order, unless an earlier rule has skipped
     * it.
     */
    public record Rule(Skip why, int column, Unless unless, Predicate<List<String>> applies) {}

    public final String format;
    public Table table;

    /** False for a plain table, whose columns are guessed. */
    public final boolean isKnown;

    public final Map<Integer, Unit> units = new HashMap<>();
    public final List<Rule> rules = new ArrayList<>();
    public final List<TraceNote> notes = new ArrayList<>();

    /** The column of the time, or those of a date and a time. If the list is empty, the time is guessed. */
    public List<Integer> time = List.of();

    public Stamp stamp = Stamp.START;
    public int size = -1;

    /** Whether a size is guessed if the source knows of none. */
    public boolean guessesSize;

    /** The column that says which service or pool a job went to. */
    public int service = -1;

    /** Whether the file is made to hold several services, so that their sum is seldom meant. */
    public boolean spansServices;

    private Description(String format, Table table, boolean isKnown) {
        this.format = format;
        this.table = table;
        this.isKnown = isKnown;
        guessesSize = !isKnown;
    }

    Description(String source, Table table) {
        this(
                table.separator() == null ? source : source + " (" + SeparatedValues.nameOf(table.separator()) + ")",
                table,
                true);
    }

    static Description plain(String syntax, Table table) {
        return new Description(syntax, table, false);
    }

    /** Makes the parser take each line out of Docker's JSON wrapper first. */
    Description inDockerLog() {
        Table.Parser lines = table.parser();
        table = new Table(table.sheet(), null, (text, sink) -> lines.parse(DockerLog.printed(text), sink));
        return this;
    }

    /** The column of the first of these names that the table has. */
    int column(String... names) {
        return table.sheet().exactly(names);
    }

    Description time(int column, Stamp marks) {
        time = column < 0 ? List.of() : List.of(column);
        stamp = marks;
        return this;
    }

    Description size(int column, @Nullable Unit unit) {
        size = column;
        return unit(column, unit);
    }

    /** States the unit of a column, also of one that only the user may choose. */
    Description unit(int column, @Nullable Unit unit) {
        if (unit != null) {
            units.put(column, unit);
        }
        return this;
    }

    Description service(int column) {
        service = column;
        return this;
    }

    Description note(TraceNote note) {
        notes.add(note);
        return this;
    }

    Description skip(Skip why, Predicate<List<String>> applies) {
        rules.add(new Rule(why, -1, Unless.NEVER, applies));
        return this;
    }

    /** Skips the rows whose field in the column has this form, if there is such a column. */
    Description skip(Skip why, int column, String form, Unless unless) {
        Pattern fields = Pattern.compile(form, Pattern.DOTALL);
        if (column >= 0) {
            rules.add(new Rule(
                    why,
                    column,
                    unless,
                    row -> fields.matcher(Sheet.field(row, column)).matches()));
        }
        return this;
    }

    /** A websocket or a tunnel is logged as one request that lasts as long as its connection. */
    Description skipUpgrades(int status, int method) {
        return skip(Skip.UPGRADED, status, "101(\\.0)?", Unless.CHOSEN)
                .skip(Skip.UPGRADED, method, "CONNECT", Unless.CHOSEN_OR_ALONE);
    }
}
