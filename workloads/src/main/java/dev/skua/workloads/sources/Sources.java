package dev.skua.workloads.sources;

import dev.skua.workloads.Quote;
import dev.skua.workloads.files.FileKinds;
import dev.skua.workloads.files.TraceOptions.Format;
import dev.skua.workloads.tables.DockerLog;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.JsonLines;
import dev.skua.workloads.tables.LogPattern;
import dev.skua.workloads.tables.SeparatedValues;
import dev.skua.workloads.tables.Table;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Finds the source of a file: the first that recognises its head, or the one that the user has named. */
public final class Sources {
    private interface Detector {
        Optional<Description> detect(Head head) throws IOException;
    }

    /** A detector, and the values of {@code trace-format} that select it. */
    private record Source(Detector detector, List<Format> formats) {
        Source(Detector detector, Format... formats) {
            this(detector, List.of(formats));
        }
    }

    /** A source comes before any that would take its files for its own. Separated values come last, as they can refuse a file. */
    private static final List<Source> ALL = List.of(
            new Source(Otlp::of, Format.OTLP),
            new Source(Jaeger::of, Format.JAEGER),
            new Source(Zipkin::of, Format.ZIPKIN),
            new Source(head -> K6.of(head.json()), Format.K6),
            new Source(Vegeta::ofJson, Format.VEGETA),
            new Source(Caddy::of, Format.CADDY),
            new Source(Traefik::ofJson, Format.TRAEFIK),
            new Source(Envoy::ofJson, Format.ENVOY, Format.ISTIO),
            new Source(Nginx::ofJson, Format.NGINX),
            new Source(
                    head -> JsonLines.of(head).map(table -> Description.plain("JSON Lines", table)), Format.JSON_LINES),
            new Source(Swf::of, Format.SWF),
            new Source(W3c::of, Format.IIS, Format.W3C),
            new Source(AwsLoadBalancer::of, Format.ALB),
            new Source(Haproxy::ofText, Format.HAPROXY),
            new Source(Envoy::ofText, Format.ENVOY, Format.ISTIO),
            new Source(Traefik::ofText, Format.TRAEFIK),
            new Source(Nginx::ofText, Format.NGINX),
            new Source(Apache::ofText, Format.APACHE, Format.TOMCAT),
            new Source(Sacct::ofFixedWidths, Format.SACCT),
            new Source(Sacct::ofBars, Format.SACCT),
            new Source(Sources::refuseOthers),
            new Source(head -> Jmeter.of(head.separated()), Format.JMETER),
            new Source(head -> K6.of(head.separated()), Format.K6),
            new Source(head -> Sacct.of(head.separated()), Format.SACCT),
            new Source(Vegeta::ofCsv, Format.VEGETA),
            new Source(Sources::plainTable, Format.TABLE));

    /** The sources that are looked for inside a log of Docker's. */
    private static final List<Source> OF_LOGS = ALL.stream()
            .filter(source -> !Collections.disjoint(
                    source.formats,
                    List.of(Format.NGINX, Format.APACHE, Format.ENVOY, Format.HAPROXY, Format.CADDY, Format.TRAEFIK)))
            .toList();

    private Sources() {}

    public static Description describe(Head head) throws IOException {
        String pattern = head.options.logFormat();
        Optional<Head> inner = DockerLog.within(head);
        if (head.lines.isEmpty()) {
            throw new IllegalArgumentException("the file is empty");
        } else if (pattern != null) {
            Description log = ofPattern(inner.orElse(head), LogPattern.unwrap(pattern));
            return inner.isPresent() ? log.inDockerLog() : log;
        }
        Optional<Description> ofContainer = inner.isPresent() ? first(inner.get(), OF_LOGS) : Optional.empty();
        if (ofContainer.isPresent()) {
            return ofContainer.get().inDockerLog();
        }
        return first(head, ALL)
                .orElseThrow(() -> new IllegalArgumentException("it is not in the format " + head.options.format()
                        + "; it begins '" + Quote.brief(head.lines.get(0))
                        + "'. For a server's own layout, see --trace-log-format"));
    }

    private static Optional<Description> first(Head head, List<Source> sources) throws IOException {
        Format given = head.options.format();
        for (Source source : sources) {
            Optional<Description> found =
                    given == null || source.formats.contains(given) ? source.detector.detect(head) : Optional.empty();
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private static Optional<Description> refuseOthers(Head head) throws IOException {
        Summaries.refusePrometheus(head);
        Optional<String> kind = FileKinds.ofText(head.text);
        if (kind.isPresent()) {
            throw new IllegalArgumentException("it is " + kind.get());
        }
        Summaries.refuseLoadTests(head);
        return Optional.empty();
    }

    private static Optional<Description> plainTable(Head head) {
        Table table = head.separated();
        return Optional.of(Description.plain(SeparatedValues.nameOf(Objects.requireNonNull(table.separator())), table));
    }

    /** Each server has its own way to write a field, by which its patterns are told apart. */
    private static Description ofPattern(Head head, String pattern) {
        Format format = Objects.requireNonNullElseGet(
                head.options.format(),
                () -> Envoy.isPattern(pattern)
                        ? Format.ENVOY
                        : Haproxy.isPattern(pattern)
                                ? Format.HAPROXY
                                : pattern.contains("$") ? Format.NGINX : Format.APACHE);
        if (head.hasTableOptions()) {
            throw new IllegalArgumentException("trace-log-format takes no trace-separator or trace-header");
        } else if (!pattern.matches("(?s).*[$%][\\w{].*")) {
            throw new IllegalArgumentException(
                    "trace-log-format has no fields; give the server's pattern in single quotes, as in '$time_iso8601 $request_time'");
        }
        return switch (format) {
            case NGINX -> Nginx.ofPattern(head, pattern);
            case APACHE, TOMCAT -> Apache.ofPattern(head, pattern);
            case ENVOY, ISTIO -> Envoy.ofPattern(head, pattern);
            case HAPROXY -> Haproxy.ofPattern(head, pattern);
            default ->
                throw new IllegalArgumentException(
                        "trace-log-format takes the patterns of nginx, Apache, Tomcat, Envoy and HAProxy, not of "
                                + format);
        };
    }
}
