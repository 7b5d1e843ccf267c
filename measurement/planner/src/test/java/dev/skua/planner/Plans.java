package dev.skua.planner;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import dev.skua.workloads.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded traces, and plans for them. */
final class Plans {
    static final Scenario SHARED = PlanKeys.DEFAULTS.with(PlanKeys.EXECUTOR, ExecutorKind.THREADPOOL);

    record Job(double time, double size) {}

    private Plans() {}

    static Scenario p99(double millis) {
        return SHARED.with(PlanKeys.P99, Duration.ofNanos(Math.round(1e6 * millis)));
    }

    static List<Job> poisson(int count, double rate, RandomGenerator random, DoubleSupplier size) {
        List<Job> jobs = new ArrayList<>();
        for (double time = 0; jobs.size() < count; time += random.nextExponential() / rate) {
            jobs.add(new Job(time, size.getAsDouble()));
        }
        return jobs;
    }

    /** The jobs of an M/M/c queue. */
    static List<Job> memoryless(int count, double rate, double meanSize, long seed) {
        Randomness random = new Randomness(seed, 99);
        return poisson(count, rate, random, () -> meanSize * random.nextExponential());
    }

    /** The least size of such a queue whose p99 is within the goal. */
    static int byErlang(double rate, double meanSize, double goalMillis) {
        return IntStream.iterate(1 + (int) (rate * meanSize), workers -> workers + 1)
                .filter(workers -> 1e3
                                * meanSize
                                * new ErlangC(workers, rate * meanSize)
                                        .response()
                                        .p99()
                        <= goalMillis)
                .findFirst()
                .orElseThrow();
    }

    /** The responses on one queue, in the order of the jobs, which must be that of their times. */
    static double[] responses(List<Job> jobs, int workers) {
        PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(workers, 0.0));
        return jobs.stream()
                .mapToDouble(job -> {
                    double end = Math.max(job.time, free.remove()) + job.size;
                    free.add(end);
                    return end - job.time;
                })
                .toArray();
    }

    /** The least size that gives these very jobs the p99. */
    static int byReplay(List<Job> jobs, double goalMillis) {
        List<Job> sorted =
                jobs.stream().sorted(Comparator.comparingDouble(Job::time)).toList();
        return IntStream.iterate(1, workers -> workers + 1)
                .filter(workers -> 100
                                * Arrays.stream(responses(sorted, workers))
                                        .filter(time -> 1e3 * time > goalMillis)
                                        .count()
                        <= jobs.size())
                .findFirst()
                .orElseThrow();
    }

    static Trace trace(List<Job> jobs, boolean isKnownFormat, Recording recording) {
        return new Trace(
                jobs.stream().mapToDouble(Job::time).toArray(),
                jobs.stream().mapToDouble(Job::size).toArray(),
                new Trace.Source("test", "time", Unit.S, null, "size", Unit.S, Map.of(), isKnownFormat, List.of()),
                recording);
    }

    static Result of(Scenario scenario, List<Job> jobs) {
        return of(scenario, trace(jobs, false, null));
    }

    static Result of(Scenario scenario, Trace trace) {
        Deadline deadline = new Deadline(Duration.ofHours(1));
        Service service = new TracedService(scenario, trace, deadline);
        return service.plan(service.design(scenario), deadline);
    }

    /** For a rate. */
    static Result of(Scenario scenario, Deadline deadline) {
        Service service = new DescribedService(scenario);
        try {
            return service.plan(service.design(scenario), deadline);
        } catch (NoAnswerException e) {
            return e.asResult(EngineKind.PLAN, scenario);
        }
    }

    static int workers(Result result) {
        return result.find(PlanFigures.Answer.class).orElseThrow().workers();
    }

    static PlanFigures.Plan plan(Result result) {
        return result.find(PlanFigures.Planned.class).orElseThrow().plan();
    }

    /** The codes of the reason and of the warnings. */
    static List<String> codes(Result result) {
        return Stream.concat(Stream.ofNullable(result.doubt()), plan(result).warnings().stream())
                .map(Doubt::code)
                .toList();
    }
}
