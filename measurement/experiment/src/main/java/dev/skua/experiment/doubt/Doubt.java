package dev.skua.experiment.doubt;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.skua.experiment.Words;
import dev.skua.workloads.TraceNote;
import java.util.Locale;

/**
 * Something that a user should know before acting on a result: the reason for a verdict, a warning, an assumption or a
 * note. Code tells doubts apart by their type or their {@link #code}, and only people read their {@link #text}.
 */
public sealed interface Doubt
        permits HostDoubt,
                KeyNote,
                LiveDoubt,
                LoadDoubt,
                ModelDoubt,
                OutOfTime,
                PlanDoubt,
                SampleDoubt,
                Doubt.OfTrace,
                Doubt.Stored {
    /** The code of a doubt that was stored as text alone. */
    String UNKNOWN = "unknown";

    /** A clause, or several, without a full stop at the end. */
    @JsonValue
    String text();

    /** The name of the record or constant in lower case, with hyphens. It is stored, so those names must stay. */
    default String code() {
        return this instanceof Enum<?> constant ? Words.of(constant) : codeOf(getClass());
    }

    /** Like {@code instanceof}, but it also holds for a doubt that has been stored and read back. */
    default boolean is(Class<? extends Doubt> kind) {
        return code().equals(codeOf(kind));
    }

    static String codeOf(Class<? extends Doubt> kind) {
        return kind.getSimpleName().replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }

    @JsonCreator
    static Doubt stored(String text) {
        return new Stored(UNKNOWN, text, false);
    }

    /** A doubt read back from a file. The file keeps the doubt's text but not its figures, and may lack its code. */
    record Stored(String code, String text, boolean hasStoredCode) implements Doubt {}

    /** What the reader of a trace noted. */
    record OfTrace(TraceNote note) implements Doubt {
        @Override
        public String text() {
            return note.text();
        }
    }
}
