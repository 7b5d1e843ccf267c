package dev.skua.experiment;

import dev.skua.experiment.stats.Sample;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.Workload;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a result on its way out against what must be true of any, so that a fault of an engine does not pass as {@code ok}. */
public final class Soundness {
    /** For rounding, truncated queues, and the 2% by which a live job may be off its size. */
    private static final double SLACK = 0.025;

    /** In standard errors or so: far enough for a sound result never to fail. */
    private static final double NOISE = 6;

    private final Result result;
    private final Estimate response;
    private final QueueingSystem system;

    private Soundness(Result result, Estimate response) {
        this.result = result;
        this.response = response;
        system = QueueingSystem.of(result.scenario());
    }

    /** The result itself, or one that says which check it failed. */
    public static Result checked(Result result) {
        if (!isFinite(result.response()) || !isFinite(result.details())) {
            return Result.refusal(
                    result.engine(), result.scenario(), Verdict.UNSUPPORTED, failed("a figure is not a finite number"));
        }
        Estimate response = result.response();
        if (result.verdict() != Verdict.OK || response == null) {
            return result;
        }
        return new Soundness(result, response)
                .breach()
                .map(breach -> result.doubted(failed(breach)))
                .orElse(result);
    }

    private static String failed(String breach) {
        return "the result failed a check: " + breach;
    }

    private static boolean isFinite(@Nullable Object figure) {
        if (figure instanceof Estimate estimate) {
            return Stream.of(estimate.mean(), estimate.halfWidth(), estimate.p50(), estimate.p99(), estimate.p999())
                    .allMatch(Soundness::isFinite);
        } else if (figure instanceof QueueLengths lengths) {
            return Double.isFinite(lengths.mean());
        } else if (figure instanceof Sample sample) {
            return Double.isFinite(sample.mean());
        } else if (figure instanceof Map<?, ?> map) {
            return map.values().stream().allMatch(Soundness::isFinite);
        } else if (figure instanceof List<?> list) {
            return list.stream().allMatch(Soundness::isFinite);
        }
        return !(figure instanceof Double number) || Double.isFinite(number);
    }

    private <T> Optional<T> detail(String name, Class<T> type) {
        return Optional.ofNullable(result.details().get(name)).map(type::cast);
    }

    private Optional<String> breach() {
        Estimate wait = detail("wait", Estimate.class).orElse(Estimate.ofMean(0));
        if (!isOrdered(response) || !isOrdered(wait)) {
            return Optional.of("its quantiles are out of order, or do not fit its mean");
        } else if (wait.mean() > response.mean() || wait.mean() < -1e-9) {
            return Optional.of("its wait does not lie between 0 and its response");
        } else if (isShorterThanService()) {
            return Optional.of("its response is shorter than the service alone");
        } else if (breaksLittlesLaw()) {
            return Optional.of("its queue length and its response break Little's law");
        }
        return Optional.empty();
    }

    /** By Markov's inequality, a quantile also sets a least mean. */
    private static boolean isOrdered(Estimate times) {
        double before = 0;
        for (Quantile quantile : Quantile.values()) {
            Double value = quantile.of(times);
            if (value != null && (value < before || quantile.tail * value > (1 + SLACK) * times.mean() + 1e-4)) {
                return false;
            }
            before = value == null ? before : value;
        }
        return true;
    }

    private double noise() {
        Double halfWidth = response.halfWidth();
        return halfWidth == null ? 0 : NOISE / 2 * halfWidth / response.mean();
    }

    private boolean isShorterThanService() {
        Workload workload = system.workload();
        double least = (1 - SLACK - noise()) / system.topSpeed();
        if (result.scenario().get(Keys.TASK) == TaskKind.MEMORY) {
            return false; // A walk takes what it takes.
        } else if (response.mean() < least * (system.rules().movesChildren() ? 1 : workload.meanWork())) {
            return true;
        }
        Long count = response.count();
        return Arrays.stream(Quantile.values()).anyMatch(quantile -> {
            Double value = quantile.of(response);
            // A sample may hold fewer long jobs than their share.
            double tail =
                    quantile.tail + (count == null ? 0 : NOISE * Math.sqrt(quantile.tail / count) + NOISE / count);
            return value != null && value < least * workload.sizes().exceededWith(Math.min(1, 1.01 * tail));
        });
    }

    /** A live run has a check of its own, which allows for its sampling. Jobs that travel, or have parts elsewhere, are in no queue. */
    private boolean breaksLittlesLaw() {
        Optional<QueueLengths> lengths = detail("queueLength", QueueLengths.class);
        StealRules rules = system.rules();
        Workload workload = system.workload();
        Long count = response.count();
        if (lengths.isEmpty()
                || result.details().containsKey("checks")
                || rules.movesChildren()
                || rules.transferDelay() > 0
                || system.isFinite()
                || workload.spawnByLoad().varies()) {
            return false;
        }
        int workers = result.scenario().get(Keys.WORKERS);
        double outside = count != null || result.details().containsKey("states")
                ? system.jobRate(workers) / workers
                : system.meanLoad() / workload.meanWork();
        double offered = outside
                + workload.spawnRate() * (1 - lengths.get().distribution().get(0));
        double admitted = offered * (1 - detail("dropShare", Double.class).orElse(0.0));
        double counting = count == null
                ? 0
                : NOISE
                        * Math.sqrt(
                                workload.batch() * Math.max(1, workload.gaps().dispersion()) / count);
        return Math.abs(lengths.get().mean() / (admitted * response.mean()) - 1) > SLACK + noise() + counting;
    }
}
