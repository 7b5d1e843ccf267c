package dev.skua.workloads.files;

import dev.skua.workloads.Unit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a user has settled about a trace. Whatever is null is found from the file.
 *
 * @param logFormat a server's own pattern for its log
 * @param time a column's name or number from 1, or two of them joined by a plus for a date and a time
 * @param size a column, {@code END-START}, or {@code none}
 * @param where {@code COLUMN=VALUE}, which the rows to be read have
 * @param hasLaw whether the user has given a law of sizes, so that only a column plainly named for them counts
 * @param hasMeanSize whether the user has given a mean size, so that no sizes are taken from a start and an end unasked
 */
public record TraceOptions(
        @Nullable Format format,
        @Nullable String logFormat,
        @Nullable String time,
        @Nullable String size,
        @Nullable String where,
        @Nullable Stamps stamps,
        @Nullable Unit timeUnit,
        @Nullable Unit sizeUnit,
        @Nullable Separator separator,
        @Nullable Boolean header,
        @Nullable Decimal decimal,
        @Nullable Dates dates,
        boolean hasLaw,
        boolean hasMeanSize) {
    public static final TraceOptions NONE = ofColumns(null, null);

    /** The programs whose files are known, and the two plain formats. */
    public enum Format {
        NGINX,
        APACHE,
        TOMCAT,
        ENVOY,
        ISTIO,
        HAPROXY,
        ALB,
        IIS,
        W3C,
        CADDY,
        TRAEFIK,
        VEGETA,
        JMETER,
        K6,
        SACCT,
        SWF,
        OTLP,
        ZIPKIN,
        JAEGER,
        TABLE,
        JSON_LINES;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** What the times are of. */
    public enum Stamps {
        ARRIVAL,
        GAP,
        END
    }

    /** In the order of preference. Commas and spaces also occur inside numbers and names. */
    public enum Separator {
        TAB('\t'),
        SEMICOLON(';'),
        BAR('|'),
        COMMA(','),
        NONE('\0'),
        SPACE(' ');

        public final char mark;

        Separator(char mark) {
            this.mark = mark;
        }
    }

    public enum Decimal {
        POINT,
        COMMA
    }

    /** The order within a date; or, for times with no date, whether one that goes back begins the next day. */
    public enum Dates {
        DAY_FIRST,
        MONTH_FIRST,
        SAME_DAY,
        NEXT_DAY
    }

    public static TraceOptions ofColumns(@Nullable String time, @Nullable String size) {
        return new TraceOptions(null, null, time, size, null, null, null, null, null, null, null, null, false, false);
    }

    public boolean wantsNoSizes() {
        return "none".equals(size);
    }
}
