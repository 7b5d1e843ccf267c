package dev.skua.experiment.result;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A part of a result. Each kind is a record, whose components are stored as fields of the result itself, and so have
 * names that no other kind uses. A component that is added to a released kind must allow null.
 */
public sealed interface Figures
        permits StreamFigures,
                ModelFigures,
                LiveFigures,
                MakespanFigures,
                PlanFigures,
                Figures.Release,
                Figures.Attached {
    /** Every kind, in the order in which they are stored. */
    List<Class<? extends Figures>> KINDS = kindsOf(Figures.class).toList();

    private static Stream<Class<? extends Figures>> kindsOf(Class<? extends Figures> type) {
        return type.isRecord()
                ? Stream.of(type)
                : Arrays.stream(type.getPermittedSubclasses()).flatMap(kind -> kindsOf(kind.asSubclass(Figures.class)));
    }

    /** The version of Skua that made a stored result. */
    record Release(String version) implements Figures {}

    /**
     * The parts of a result that a folder of results keeps in separate files.
     *
     * @param hlog the text of an HdrHistogram log
     */
    record Attached(
            Timeline.@Nullable Log timeline, @Nullable String hlog) implements Figures {}
}
