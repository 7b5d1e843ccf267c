package dev.skua.models;

import dev.skua.experiment.Estimate;
import dev.skua.experiment.QueueLengths;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.runtime.policy.StealRules;
import java.util.LinkedHashMap;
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

    /** By Little's law, except that a job whose children are stolen lasts until the last of them ends. */
    double meanResponse() {
        if (!system.rules().movesChildren()) {
            return point.mean(WorkerState::jobs) / throughput;
        }
        TaggedJob job = new TaggedJob(point);
        AbsorbingChain<TaggedJob.Place> chain = job.chainFrom(job.starts().keySet());
        return meanWait() + Vectors.dot(chain.start(job.starts()), chain.meanTimes());
    }

    /** Tries, per worker and unit of time. */
    double probes() {
        return model.misses.stream()
                .mapToDouble(miss -> model.shares[miss.from()] * point.occupancy[miss.from()] * miss.rate())
                .sum();
    }

    Result result(Scenario scenario, boolean withDistributions) {
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("wait", Estimate.ofMean(meanWait()));
        details.putAll(figures(group -> true));
        if (!Double.isInfinite(system.rules().probeRate(0, 0)) && !(model.groups() > 1 && system.takesFromNearest())) {
            details.put("probes", probes());
        }
        double[] appeal = model.choices.appeal(point.occupancy, 0);
        details.put(
                "stealsPerJob",
                model.pairs.stream()
                                .mapToDouble(pair -> model.shares[pair.from()]
                                        * point.occupancy[pair.from()]
                                        * point.occupancy[pair.other()]
                                        * PopulationModel.intensity(pair, appeal)
                                        * Math.abs(pair.moved()))
                                .sum()
                        / throughput);
        if (system.rules().capacity() != StealRules.UNBOUNDED) {
            details.put("dropShare", Math.max(0, 1 - throughput / model.offered(point.occupancy)));
        }
        Estimate response = Estimate.ofMean(meanResponse());
        List<Map<String, Object>> clusters =
                IntStream.range(0, model.groups()).mapToObj(this::cluster).toList();
        try {
            response = withDistributions ? addDistributions(response.mean(), details, clusters) : response;
        } catch (NoAnswerException e) {
            details.put(JobTimes.OMITTED, String.valueOf(e.getMessage()));
        }
        if (clusters.size() > 1) {
            details.put("clusters", clusters);
        }
        Optional<String> doubt = model.stages.areCoarse() && !LoneQueue.covers(system, false)
                ? Optional.of(Stages.ONLY_MOMENTS)
                : Optional.empty();
        return model.stages.annotate(Result.measured(Predictor.MEAN_FIELD, scenario, doubt, response, details));
    }

    private Map<String, Object> cluster(int group) {
        Map<String, Object> figures =
                new LinkedHashMap<>(Map.of("name", system.sites().get(group).name()));
        figures.putAll(figures(each -> each == group));
        return figures;
    }

    private Map<String, Object> figures(IntPredicate groups) {
        double[] byLoad = new double[model.maxJobs + 1];
        for (int state = 0; state < model.size(); state++) {
            WorkerState worker = model.states.get(state);
            byLoad[worker.load()] += groups.test(worker.group()) ? model.shares[state] * point.occupancy[state] : 0;
        }
        QueueLengths lengths = QueueLengths.of(byLoad, tailRatio(byLoad));
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("utilisation", 1 - lengths.distribution().get(0));
        figures.put("queueLength", lengths);
        return figures;
    }

    /** Read off in the middle of the truncated range, where neither end has much effect. */
    private @Nullable Double tailRatio(double[] byLoad) {
        int near = 3 * model.maxJobs / 8;
        int far = 5 * model.maxJobs / 8;
        return model.maxJobs == system.rules().capacity() || !(byLoad[far] > 1e-290)
                ? null
                : Math.pow(byLoad[far] / byLoad[near], 1.0 / (far - near));
    }

    private Estimate addDistributions(
            double meanResponse, Map<String, Object> details, List<Map<String, Object>> clusters) {
        if (LoneQueue.covers(system, false)) {
            details.put("stolenTwice", 0.0);
            clusters.forEach(cluster -> cluster.put("response", Estimate.ofMean(meanResponse)));
            return LoneQueue.times(system).report(meanWait(), meanResponse, details);
        }
        TaggedJob job = new TaggedJob(point);
        Map<TaggedJob.Place, Double> arrivals = job.arrivals(group -> true);
        AbsorbingChain<TaggedJob.Place> chain = job.chainFrom(arrivals.keySet());
        double[] start = chain.start(arrivals);
        if (!system.rules().movesChildren()) {
            details.put("stolenTwice", Vectors.dot(start, chain.chanceOfTwoMarks()));
        }
        if (clusters.size() > 1) {
            double[] times = chain.meanTimes();
            for (int group = 0; group < clusters.size(); group++) {
                int home = group;
                Map<TaggedJob.Place, Double> own = job.arrivals(each -> each == home);
                if (!own.isEmpty()) {
                    clusters.get(group).put("response", Estimate.ofMean(Vectors.dot(chain.start(own), times)));
                }
            }
        }
        Estimate response = times(job, chain, start).report(meanWait(), meanResponse, details);
        if (system.workload().children().mean() > 0) {
            AbsorbingChain<TaggedJob.Place> service = job.chainFrom(job.starts().keySet());
            details.put(
                    "service", times(job, service, service.start(job.starts())).response(meanResponse - meanWait()));
        }
        return response;
    }

    private JobTimes times(TaggedJob job, AbsorbingChain<TaggedJob.Place> chain, double[] start) {
        return new JobTimes(model.stages, chain, start, job::servingGroup, model.dynamics.instantRate());
    }
}
