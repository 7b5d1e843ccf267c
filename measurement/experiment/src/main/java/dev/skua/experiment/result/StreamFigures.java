package dev.skua.experiment.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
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
         * What a trace held.
         *
         * @param sizes where they came from: {@code trace} or {@code service}
         */
        public record Facts(double gapScv, int jobs, String sizes) {}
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
