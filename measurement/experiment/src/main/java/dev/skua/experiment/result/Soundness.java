package dev.skua.experiment.result;

import dev.skua.experiment.doubt.SampleDoubt;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.Workload;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks a result on its way out against what must be true of any, so that a fault of an engine does not pass as {@code ok}. */
public final class Soundness {
    /**
     * The relative tolerance of the checks. It allows for rounding, truncated queues, and the 2% by which a live job's
     * run time may differ from its size.
     */
    private static final double SLACK = 0.025;

    /**
     * The allowance for sampling noise, in roughly standard errors. It is wide enough that a sound result never fails.
     */
    private static final double NOISE = 6;

    private final Result result;
    private final Scenario scenario;
    private final Estimate response;
    private final QueueingSystem system;

    private Soundness(Result result, Scenario scenario, Estimate response) {
        this.result = result;
        this.scenario = scenario;
        this.response = response;
        system = QueueingSystem.of(scenario);
    }

    /** The result itself, or one that says which check it failed. */
    public static Result checked(Result result, Scenario scenario) {
        if (!isFinite(result.response())
                || !isFinite(result.without(Figures.Attached.class).figures())) {
            return Result.refusal(
                    result.engine(),
                    scenario,
                    Verdict.UNSUPPORTED,
                    new SampleDoubt.FailedCheck(SampleDoubt.Breach.NOT_FINITE));
        }
        Estimate response = result.response();
        if (result.verdict() != Verdict.OK || response == null) {
            return result;
        }
        return new Soundness(result, scenario, response)
                .breach()
                .map(breach -> result.doubted(new SampleDoubt.FailedCheck(breach)))
                .orElse(result);
    }

    private static boolean isFinite(@Nullable Object figure) {
        if (figure instanceof Record record) {
            return Arrays.stream(record.getClass().getRecordComponents())
                    .allMatch(part -> isFinite(Records.read(record, part)));
        } else if (figure instanceof Map<?, ?> map) {
            return map.values().stream().allMatch(Soundness::isFinite);
        } else if (figure instanceof List<?> list) {
            return list.stream().allMatch(Soundness::isFinite);
        }
        return !(figure instanceof Double number) || Double.isFinite(number);
    }

    private Optional<SampleDoubt.Breach> breach() {
        Estimate wait = result.find(StreamFigures.Wait.class)
                .map(StreamFigures.Wait::time)
                .orElse(Estimate.ofMean(0));
        if (!isOrdered(response) || !isOrdered(wait)) {
            return Optional.of(SampleDoubt.Breach.QUANTILES);
        } else if (wait.mean() > response.mean() || wait.mean() < -1e-9) {
            return Optional.of(SampleDoubt.Breach.WAIT);
        } else if (isShorterThanService()) {
            return Optional.of(SampleDoubt.Breach.SERVICE);
        } else if (breaksLittlesLaw()) {
            return Optional.of(SampleDoubt.Breach.LITTLES_LAW);
        }
        return Optional.empty();
    }

    /**
     * Whether the quantiles rise and fit the mean. By Markov's inequality, the mean is at least a quantile times the
     * share of jobs above it: a p99 of 200 needs a mean of 2 or more.
     */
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
        if (scenario.get(Keys.TASK) == TaskKind.MEMORY) {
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

    /**
     * Whether the mean queue length contradicts the mean response. Live runs are skipped: they have their own check,
     * which allows for their sampling. So are systems with transfer delays or stolen children, in which the queues do
     * not hold all of the jobs.
     */
    private boolean breaksLittlesLaw() {
        Optional<StreamFigures.Queues> queues = result.find(StreamFigures.Queues.class);
        Optional<QueueLengths> lengths = queues.map(StreamFigures.Queues::queueLength);
        StealRules rules = system.rules();
        Workload workload = system.workload();
        Long count = response.count();
        if (lengths.isEmpty()
                || result.engine() == EngineKind.LIVE
                || rules.movesChildren()
                || rules.transferDelay() > 0
                || system.isFinite()
                || workload.spawnByLoad().varies()) {
            return false;
        }
        int workers = scenario.get(Keys.WORKERS);
        double outside = count != null || result.engine() == EngineKind.EXACT
                ? system.jobRate(workers) / workers
                : system.meanLoad() / workload.meanWork();
        double offered = outside
                + workload.spawnRate() * (1 - lengths.get().distribution().get(0));
        double admitted =
                offered * (1 - queues.map(StreamFigures.Queues::dropShare).orElse(0.0));
        double counting = count == null ? 0 : NOISE * Math.sqrt(workload.dispersion() / count);
        return Math.abs(lengths.get().mean() / (admitted * response.mean()) - 1) > SLACK + noise() + counting;
    }
}
