package dev.skua.workloads.sources;

import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Jaeger's traces, as its query API and its web page give them, or its spans one by one. A span has its start and its
 * duration in microseconds, and its kind in a tag.
 */
final class Jaeger {
    private Jaeger() {}

    static Optional<Description> of(Head head) {
        return Spans.hasKeys(head, "spanID", "operationName", "startTime")
                ? Spans.describe(head, "Jaeger", Unit.US, Jaeger::spans)
                : Optional.empty();
    }

    private static Stream<Spans.Span> spans(JsonNode trace) {
        return (trace.has("spanID") ? Stream.of(trace) : Spans.items(trace, "spans")).map(span -> {
            JsonNode process = span.path("process").isObject()
                    ? span.path("process")
                    : trace.path("processes").path(Spans.text(span, "processID"));
            return new Spans.Span(
                    Spans.text(span, "startTime"),
                    Spans.text(span, "duration"),
                    tag(span, "span.kind").orElse("").toLowerCase(Locale.ROOT),
                    Spans.items(span, "references").findAny().isEmpty(),
                    Spans.text(process, "serviceName"),
                    Spans.text(span, "operationName"),
                    key -> tag(span, key).or(() -> tag(process, key)).orElse(""));
        });
    }

    private static Optional<String> tag(JsonNode holder, String key) {
        return Spans.entry(holder, "tags", key).map(entry -> Spans.text(entry, "value"));
    }
}
