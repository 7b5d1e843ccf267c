package dev.skua.models;

import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.QueueLengths;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.models.numerics.AbsorbingChain;
import dev.skua.models.numerics.Vectors;
import dev.skua.runtime.policy.StealRules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The figures of a fixed point, as a result. */
final class MeanField {
    private final FixedPoint point;
    private final PopulationModel model;
    private final QueueingSystem system;
    private final double throughput;

    MeanField(FixedPoint point) {
        this.point = point;
        model = point.model;
        system = model.system;
        throughput = model.throughput(point.occupancy);
    }

    double meanWait() {
        return point.mean(WorkerState::waiting) / throughput;
    }

    /**
     * The mean response by Little's law. If children are stolen, a job lasts until its last child ends, and a
     * {@link TaggedJob} gives that time.
     */
    double meanResponse() {
        if (!system.rules().movesChildren()) {
            return point.mean(WorkerState::jobs) / throughput;
        }
        TaggedJob job = new TaggedJob(point);
        AbsorbingChain<TaggedJob.Place> chain = job.chainFrom(job.starts().keySet());
        return meanWait() + Vectors.dot(chain.start(job.starts()), chain.meanTimes());
    }

    double probes() {
        return model.probes(point.occupancy);
    }

    /** Whether probes come without pause, so that they cannot be counted. */
    static boolean isEager(PopulationModel model) {
        return Double.isInfinite(model.system.rules().probeRate(0, 0))
                || (model.groups() > 1 && model.system.takesFromNearest());
    }

    private double stealsPerJob() {
        double[] appeal = model.choices.appeal(point.occupancy, 0);
        return model.pairs.stream()
                        .mapToDouble(pair -> model.shares[pair.from()]
                                * point.occupancy[pair.from()]
                                * point.occupancy[pair.other()]
                                * PopulationModel.intensity(pair, appeal)
                                * Math.abs(pair.moved()))
                        .sum()
                / throughput;
    }

    Result result(Scenario scenario, boolean withDistributions) {

        Double dropShare = system.rules().capacity() == StealRules.UNBOUNDED
                ? null
                : Math.max(0, 1 - throughput / model.offered(point.occupancy));
        List<Figures> figures = new ArrayList<>(List.of(
                new StreamFigures.Wait(Estimate.ofMean(meanWait())),
                queues(group -> true, isEager(model) ? null : probes(), stealsPerJob(), dropShare)));
        Estimate response = Estimate.ofMean(meanResponse());
        Map<Integer, Estimate> byGroup = new HashMap<>();
        try {
            response = withDistributions ? addDistributions(response.mean(), figures, byGroup) : response;
        } catch (NoAnswerException e) {
            figures.add(new ModelFigures.Omission(e.doubt));
        }
        if (model.groups() > 1) {
            figures.add(new StreamFigures.ByCluster(IntStream.range(0, model.groups())
                    .mapToObj(group -> new StreamFigures.ByCluster.Group(
                            system.sites().get(group).name(),
                            byGroup.get(group),
                            null,
                            queues(each -> each == group, null, null, null)))
                    .toList()));
        }
        Optional<Doubt> doubt = model.stages.areCoarse() && !LoneQueue.covers(system, false)
                ? Optional.of(ModelDoubt.Plain.ONLY_MOMENTS)
                : Optional.empty();
        return model.stages.annotate(Result.measured(EngineKind.MEAN_FIELD, scenario, doubt, response, figures));
    }

    private StreamFigures.Queues queues(
            IntPredicate groups, @Nullable Double probes, @Nullable Double stealsPerJob, @Nullable Double dropShare) {
        double[] byLoad = new double[model.maxJobs + 1];
        for (int state = 0; state < model.size(); state++) {
            WorkerState worker = model.states.get(state);
            byLoad[worker.load()] += groups.test(worker.group()) ? model.shares[state] * point.occupancy[state] : 0;
        }
        QueueLengths lengths = QueueLengths.of(byLoad, tailRatio(byLoad));
        return new StreamFigures.Queues(
                1 - lengths.distribution().get(0), lengths, probes, null, null, stealsPerJob, dropShare);
    }

    /**
     * The factor by which the share of workers falls with each further job. It is measured in the middle of the
     * truncated range, where neither end has much effect.
     */
    private @Nullable Double tailRatio(double[] byLoad) {
        int near = 3 * model.maxJobs / 8;
        int far = 5 * model.maxJobs / 8;
        return model.maxJobs == system.rules().capacity() || !(byLoad[far] > 1e-290)
                ? null
                : Math.pow(byLoad[far] / byLoad[near], 1.0 / (far - near));
    }

    private Estimate addDistributions(double meanResponse, List<Figures> figures, Map<Integer, Estimate> byGroup) {
        if (LoneQueue.covers(system, false)) {
            figures.add(new ModelFigures.Moves(0));
            IntStream.range(0, model.groups()).forEach(group -> byGroup.put(group, Estimate.ofMean(meanResponse)));
            return LoneQueue.times(system).report(meanWait(), meanResponse, figures);
        }
        TaggedJob job = new TaggedJob(point);
        Map<TaggedJob.Place, Double> arrivals = job.arrivals(group -> true);
        AbsorbingChain<TaggedJob.Place> chain = job.chainFrom(arrivals.keySet());
        double[] start = chain.start(arrivals);
        if (!system.rules().movesChildren()) {
            figures.add(new ModelFigures.Moves(Vectors.dot(start, chain.chanceOfTwoMarks())));
        }
        if (model.groups() > 1) {
            double[] times = chain.meanTimes();
            for (int group = 0; group < model.groups(); group++) {
                int home = group;
                Map<TaggedJob.Place, Double> own = job.arrivals(each -> each == home);
                if (!own.isEmpty()) {
                    byGroup.put(group, Estimate.ofMean(Vectors.dot(chain.start(own), times)));
                }
            }
        }
        Estimate response = times(job, chain, start).report(meanWait(), meanResponse, figures);
        if (system.workload().children().mean() > 0) {
            AbsorbingChain<TaggedJob.Place> service = job.chainFrom(job.starts().keySet());
            figures.add(new ModelFigures.Service(
                    times(job, service, service.start(job.starts())).response(meanResponse - meanWait())));
        }
        return response;
    }

    private JobTimes times(TaggedJob job, AbsorbingChain<TaggedJob.Place> chain, double[] start) {
        return new JobTimes(model.stages, chain, start, job::servingGroup, model.dynamics.instantRate());
    }
}
