package dev.skua.experiment.result;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.skua.experiment.Words;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An upper limit on one statistic of the response time, such as a p99 of at most 50 ms. */
public record Goal(Metric metric, double millis) {
    public enum Metric {
        MEAN(null),
        P99(Quantile.P99),
        P999(Quantile.P999);

        private final @Nullable Quantile quantile;

        Metric(@Nullable Quantile quantile) {
            this.quantile = quantile;
        }

        public Optional<Quantile> quantile() {
            return Optional.ofNullable(quantile);
        }

        public double millisOf(Latency times) {
            return switch (this) {
                case MEAN -> times.meanMillis();
                case P99 -> times.p99Millis();
                case P999 -> times.p999Millis();
            };
        }

        @JsonValue
        @Override
        public String toString() {
            return Words.of(this);
        }
    }

    public boolean isMetBy(Latency times) {
        return metric.millisOf(times) <= millis;
    }

    public String describe() {
        return "a " + metric + " of " + Words.millis(millis);
    }
}
