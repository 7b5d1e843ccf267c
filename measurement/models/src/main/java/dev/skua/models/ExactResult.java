package dev.skua.models;

import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.QueueLengths;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.GapLaw;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Solves the {@link ExactChain} with a cut-off that is raised until it does not matter, and gives its figures. */
final class ExactResult {
    /** The share of the time that the total number of jobs may spend in the top tenth of its truncated range. */
    private static final double NEGLIGIBLE = 2e-6;

    /** The share of the mean number of jobs that this top tenth may contribute. */
    private static final double NEGLIGIBLE_JOBS = 1e-4;

    private final ExactChain chain;
    private final PopulationModel model;
    private final double[] chances;

    private ExactResult(ExactChain chain) {
        this.chain = chain;
        model = chain.model;
        chances = chain.stationary();
    }

    static Result of(FixedPoint limit, Scenario scenario, boolean withDistributions) {
        QueueingSystem system = limit.model.system;
        if (system.rules().movesChildren()) {
            throw NoAnswerException.unsupported(ModelDoubt.Plain.CHAIN_WITHOUT_CHILDREN);
        }
        system.stability().overload(system.seat(scenario.get(Keys.WORKERS))).ifPresent(reason -> {
            throw new NoAnswerException(Verdict.OVERLOADED, reason);
        });
        // If the workers are alike and never exchange jobs, a chain of one worker gives the same answer.
        int workers = system.movesNothing() && system.sites().size() == 1 ? 1 : scenario.get(Keys.WORKERS);
        if (workers > 1 && system.workload().gaps() instanceof GapLaw.Independent gaps && gaps.isRegular()) {
            throw NoAnswerException.unsupported(new ModelDoubt.RegularGaps(gaps));
        }
        double busy = Math.min(0.9999, limit.mean(state -> state.load() > 0 ? 1 : 0));
        double full = (double) workers * system.rules().capacity();
        // A first guess at the truncation: the tail of the total number of jobs falls no faster than in one central
        // queue.
        double least = 4 + workers * limit.mean(WorkerState::jobs) + 1.1 * Math.log(NEGLIGIBLE) / Math.log(busy);
        for (double total =
                        Math.max(Math.max(least, 4.0 * system.workload().batch()), limit.jobsExceededBy(NEGLIGIBLE));
                ;
                total *= 1.3) {
            int maxTotal = (int) Math.min(total, full);
            ExactResult exact = new ExactResult(ExactChain.of(limit.model.stages, workers, maxTotal));
            if (maxTotal == full || exact.isTailNegligible(maxTotal)) {
                return exact.result(scenario, withDistributions);
            }
        }
    }

    private boolean isTailNegligible(int maxTotal) {
        double top = mean(total -> 10 * total > 9 * maxTotal ? 1 : 0);
        return top < NEGLIGIBLE && top * maxTotal < NEGLIGIBLE_JOBS * mean(total -> total);
    }

    private double mean(IntToDoubleFunction ofTotal) {
        return IntStream.range(0, chances.length)
                .mapToDouble(crowd -> chances[crowd] * ofTotal.applyAsDouble(chain.total(crowd)))
                .sum();
    }

    private Result result(Scenario scenario, boolean withDistributions) {
        // Weighted so that the model's means, which go by the groups' nominal shares, are means over these workers.
        double[] occupancy = new double[model.size()];
        double[] byLoad = new double[model.maxJobs + 1];
        for (int crowd = 0; crowd < chances.length; crowd++) {
            int[] workers = chain.workers(crowd);
            for (int state : workers) {
                occupancy[state] += chances[crowd] / workers.length / model.shares[state];
                byLoad[model.states.get(state).load()] += chances[crowd];
            }
        }
        double throughput = model.throughput(occupancy);
        double wait = model.mean(occupancy, WorkerState::waiting) / throughput;
        Estimate response = Estimate.ofMean(model.mean(occupancy, WorkerState::jobs) / throughput);
        Double dropShare = model.system.rules().capacity() == StealRules.UNBOUNDED
                ? null
                : Math.max(0, 1 - throughput / model.offered(occupancy));
        List<Figures> figures = new ArrayList<>(List.of(
                new StreamFigures.Wait(Estimate.ofMean(wait)),
                new StreamFigures.Queues(
                        null,
                        QueueLengths.of(byLoad, null),
                        MeanField.isEager(model) ? null : model.probes(occupancy),
                        null,
                        null,
                        null,
                        dropShare),
                new ModelFigures.Chain(chances.length)));
        try {
            response = withDistributions ? withQuantiles(wait, response.mean(), figures) : response;
        } catch (NoAnswerException e) {
            figures.add(new ModelFigures.Omission(e.doubt));
        }
        return Result.measured(EngineKind.EXACT, scenario, Optional.empty(), response, figures);
    }

    /**
     * The response with its quantiles. The chain gives each worker its own queue. A shared queue has the same mean but
     * serves in another order, so its quantiles come from {@link ErlangC}.
     */
    private Estimate withQuantiles(double wait, double response, List<Figures> figures) {
        int workers = chain.workers(0).length;
        if (!model.system.handover().sharedQueue() || workers == 1) {
            return times().report(wait, response, figures);
        }
        return ErlangC.of(model.system, workers)
                .orElseThrow(() -> NoAnswerException.unsupported(ModelDoubt.Plain.SHARED_QUEUE_QUANTILES))
                .response();
    }

    private JobTimes times() {
        return LoneQueue.covers(model.system, chain.workers(0).length == 1)
                ? LoneQueue.times(model.system)
                : new JobInCrowd(chain, chances).times();
    }
}
