package dev.skua.workloads.sources;

import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Zipkin's spans, in version 2 of its JSON. A span has its start and its duration in microseconds. */
final class Zipkin {
    private Zipkin() {}

    /** Other logs have a trace's id too, but not beside an endpoint, or in a list with the span's own. */
    static Optional<Description> of(Head head) {
        return Spans.hasKeys(head, "traceId", "id", "timestamp", "localEndpoint")
                        || (head.lines.get(0).startsWith("[")
                                && Spans.hasKeys(head, "traceId", "id", "timestamp", "duration"))
                ? Spans.describe(head, "Zipkin", Unit.US, Zipkin::spans)
                : Optional.empty();
    }

    private static Stream<Spans.Span> spans(JsonNode span) {
        return Stream.of(span)
                .filter(object -> object.has("traceId"))
                .map(object -> new Spans.Span(
                        Spans.text(span, "timestamp"),
                        Spans.text(span, "duration"),
                        Spans.text(span, "kind").toLowerCase(Locale.ROOT),
                        Spans.text(span, "parentId").isEmpty(),
                        Spans.text(span.path("localEndpoint"), "serviceName"),
                        Spans.text(span, "name"),
                        key -> Spans.text(span.path("tags"), key)));
    }
}
