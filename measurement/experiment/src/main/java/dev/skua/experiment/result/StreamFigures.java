package dev.skua.experiment.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.workloads.Trace;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What every engine may say of a stream of jobs. Times are in mean service times. */
public sealed interface StreamFigures extends Figures {
    record Wait(@JsonProperty("wait") Estimate time) implements StreamFigures {}

    /**
     * What the workers did.
     *
     * @param probes tries per worker and unit of time
     */
    record Queues(
            @Nullable Double utilisation,
            @Nullable QueueLengths queueLength,
            @Nullable Double probes,
            @Nullable StealCounts steals,
            @Nullable Long dropped,
            @Nullable Double stealsPerJob,
            @Nullable Double dropShare)
            implements StreamFigures {
        /** For a pool whose queues and steals cannot be seen. */
        public Queues fromOutside() {
            return new Queues(utilisation, null, probes, null, dropped, null, dropShare);
        }
    }

    record ResponseTail(Tail responseTail) implements StreamFigures {}

    record ByCluster(List<Group> clusters) implements StreamFigures {
        /** The jobs that arrived in one group, and its workers. */
        public record Group(
                String name,
                @Nullable Estimate response,
                @JsonProperty("wait") @Nullable Estimate waitTime,
                @JsonUnwrapped Queues queues) {}
    }

    record Replayed(Facts trace) implements StreamFigures {
        /**
         * What a trace held. Figures are in the units of their columns, which are null where the file does not show them.
         *
         * @param sizes where they came from: {@code trace} or {@code service}
         * @param stamps what the times mark: {@code arrival}, {@code end} or {@code gap}
         * @param resolution the value of the last digit of the times
         * @param rate jobs per unit of time
         */
        public record Facts(
                double gapScv,
                int jobs,
                String sizes,
                @Nullable String format,
                @Nullable String timeColumn,
                @Nullable String timeUnit,
                @Nullable String sizeColumn,
                @Nullable String sizeUnit,
                @Nullable Long skipped,
                @Nullable Map<String, Long> skippedByReason,
                @Nullable String stamps,
                @Nullable Double resolution,
                @Nullable Double span,
                @Nullable Double rate,
                @Nullable Double meanSize,
                @Nullable List<Doubt> notes) {}

        public static Replayed of(Trace trace) {
            Trace.Source source = trace.source();
            Trace.Stamps stamps = source.stamps();
            Map<String, Long> skipped = new TreeMap<>();
            source.skipped().forEach((why, rows) -> skipped.put(Words.of(why), rows));
            return new Replayed(new Facts(
                    trace.gapScv(),
                    trace.jobs(),
                    trace.hasSizes() ? "trace" : "service",
                    source.format(),
                    source.timeColumn(),
                    Objects.toString(source.timeUnit(), null),
                    source.sizeColumn(),
                    Objects.toString(source.sizeUnit(), null),
                    skipped.values().stream().mapToLong(Long::longValue).sum(),
                    skipped.isEmpty() ? null : skipped,
                    stamps == null ? null : stamps.mark(),
                    stamps == null ? null : stamps.resolution(),
                    trace.span(),
                    (trace.jobs() - 1) / trace.span(),
                    trace.hasSizes() ? trace.meanSize() : null,
                    source.notes().stream().<Doubt>map(Doubt.OfTrace::new).toList()));
        }
    }

    /**
     * How a finite workload ended.
     *
     * @param nearlyIdleTime when 99% of infinitely many workers are idle
     */
    record Drain(
            @Nullable Integer replications,
            @Nullable Double nearlyIdleTime,
            @Nullable Estimate drainTime) implements StreamFigures {}
}
