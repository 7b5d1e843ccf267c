package dev.skua.workloads.traces;

import dev.skua.workloads.Quote;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.sources.Description;
import dev.skua.workloads.tables.Sheet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Counts the jobs of each service in a file that may have several, such as a proxy's log. */
final class Services {
    private static final int MOST_COUNTED = 1000;
    private static final int MOST_NAMED = 4;

    private final Description source;
    private final Map<String, Long> jobs = new HashMap<>();

    Services(Description source) {
        this.source = source;
    }

    void add(List<String> row) {
        String name = Sheet.field(row, source.service);
        if (!name.isEmpty() && !name.equals("-") && (jobs.size() < MOST_COUNTED || jobs.containsKey(name))) {
            jobs.merge(name, 1L, Long::sum);
        }
    }

    Optional<TraceNote> note() {
        if (jobs.size() < 2) {
            return Optional.empty();
        }
        String busiest = jobs.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .limit(MOST_NAMED)
                .map(each -> "'" + Quote.printable(each.getKey()) + "' (" + each.getValue() + ")")
                .collect(Collectors.joining(", ", "", jobs.size() > MOST_NAMED ? " and others" : ""));
        return Optional.of(new TraceNote.SeveralServices(
                source.table.sheet().label(source.service), busiest, source.spansServices));
    }
}
