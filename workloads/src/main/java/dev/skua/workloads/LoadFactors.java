package dev.skua.workloads;

import java.util.List;
import java.util.stream.Collectors;

/**
 * How a rate depends on a worker's load: a factor for each load, where the last also holds for all higher loads. The
 * engines use thinning: they draw events at the {@link #most} rate, and keep each with the {@link #chance} for the
 * current load.
 */
public record LoadFactors(List<Double> factors) {
    public static final LoadFactors EVEN = new LoadFactors(List.of(1.0));

    private static final int MOST = 1000;

    public LoadFactors {
        factors = List.copyOf(factors);
        if (factors.size() > MOST
                || factors.stream().anyMatch(factor -> !(factor >= 0 && factor <= MOST))
                || factors.stream().noneMatch(factor -> factor > 0)) {
            throw new IllegalArgumentException(
                    "a rate by load needs at most " + MOST + " factors from 0 to " + MOST + ", not all zero");
        }
    }

    public boolean varies() {
        return factors.size() > 1;
    }

    public double most() {
        double most = 0;
        for (int place = 0; place < factors.size(); place++) {
            most = Math.max(most, factors.get(place));
        }
        return most;
    }

    /** The factor at this place of the list, counted from 0, over the greatest. */
    public double chance(int place) {
        return factors.get(Math.min(place, factors.size() - 1)) / most();
    }

    @Override
    public String toString() {
        return factors.stream().map(ServiceLaw::plain).collect(Collectors.joining(":"));
    }
}
