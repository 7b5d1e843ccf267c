package dev.skua.workloads;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How many children a job has: the weights of 0, 1, 2 and so on. */
public record Children(List<Double> weights) {
    public static final Children NONE = new Children(List.of(1.0));

    private static final int MOST = 1000;

    public Children {
        weights = List.copyOf(weights);
        if (weights.size() > MOST + 1
                || weights.stream().anyMatch(weight -> !(weight >= 0) || weight.isInfinite())
                || weights.stream().noneMatch(weight -> weight > 0)) {
            throw new IllegalArgumentException(
                    "children needs weights for 0 to at most " + MOST + " children, none negative and not all zero");
        }
    }

    public int most() {
        return weights.size() - 1;
    }

    public double chance(int count) {
        return weights.get(count)
                / weights.stream().mapToDouble(Double::doubleValue).sum();
    }

    public double mean() {
        return IntStream.rangeClosed(0, most())
                .mapToDouble(count -> count * chance(count))
                .sum();
    }

    @Override
    public String toString() {
        return weights.stream()
                .map(weight -> BigDecimal.valueOf(weight).stripTrailingZeros().toPlainString())
                .collect(Collectors.joining(":"));
    }
}
