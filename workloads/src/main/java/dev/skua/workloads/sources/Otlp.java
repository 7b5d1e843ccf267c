package dev.skua.workloads.sources;

import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** OpenTelemetry's spans in the JSON of its protocol. A span has a start and an end, in nanoseconds since 1970. */
final class Otlp {
    /** By their numbers, which the protocol's JSON uses in place of the names. */
    private static final List<String> KINDS = List.of("", "internal", "server", "client", "producer", "consumer");

    private Otlp() {}

    static Optional<Description> of(Head head) {
        return Spans.hasKeys(head, "scopeSpans|scope_spans|instrumentationLibrarySpans")
                ? Spans.describe(head, "OTLP", Unit.NS, Otlp::spans)
                : Optional.empty();
    }

    private static Stream<Spans.Span> spans(JsonNode ofResource) {
        JsonNode resource = ofResource.path("resource");
        String service = attribute(resource, "service.name").orElse("");
        return Spans.items(ofResource, "scopeSpans", "scope_spans", "instrumentationLibrarySpans")
                .flatMap(scope -> Spans.items(scope, "spans"))
                .map(span -> {
                    String start = Spans.text(span, "startTimeUnixNano", "start_time_unix_nano");
                    return new Spans.Span(
                            start,
                            between(start, Spans.text(span, "endTimeUnixNano", "end_time_unix_nano")),
                            kind(Spans.text(span, "kind")),
                            Spans.text(span, "parentSpanId", "parent_span_id").matches("0*"),
                            service,
                            Spans.text(span, "name"),
                            key -> attribute(span, key)
                                    .or(() -> attribute(resource, key))
                                    .orElse(""));
                });
    }

    /** Empty for a span that has not ended. */
    private static String between(String start, String end) {
        return start.matches("[1-9]\\d{0,19}") && end.matches("[1-9]\\d{0,19}")
                ? new BigDecimal(end).subtract(new BigDecimal(start)).toPlainString()
                : "";
    }

    private static String kind(String stated) {
        return stated.matches("[0-5]")
                ? KINDS.get(Integer.parseInt(stated))
                : stated.toLowerCase(Locale.ROOT).replaceFirst("span_kind_(unspecified)?", "");
    }

    private static Optional<String> attribute(JsonNode holder, String key) {
        return Spans.entry(holder, "attributes", key)
                .map(entry -> Spans.text(
                        entry.path("value"), "stringValue", "string_value", "intValue", "int_value", "boolValue"));
    }
}
