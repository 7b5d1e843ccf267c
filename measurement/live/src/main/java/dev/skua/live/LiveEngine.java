package dev.skua.live;

import dev.skua.experiment.Arrivals;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.ExecutorKind;
import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.TaskKind;
import dev.skua.experiment.Twin;
import dev.skua.experiment.Verdict;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Workload;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The engine of {@code skua run}. */
public final class LiveEngine implements Engine {
    public static final String NAME = "live";

    /** The detail that holds the text of an HdrHistogram log. It is for saving, not for showing. */
    public static final String HISTOGRAM_LOG = "hlog";

    private static final int MAX_THREADS = 4096;

    /** Some ten thousand jobs, after which the hot paths are compiled. */
    private static final Duration WARM_UP_UNIT = Duration.ofNanos(40_000);

    private static final Duration FIRST_WARM_UP = Duration.ofMillis(700);

    /** Another policy takes other branches, which the compiler must see before they are timed. */
    private static final Duration LATER_WARM_UP = Duration.ofMillis(150);

    private static final long COMPILER_POLL_MILLIS = 50;
    private static final int COMPILER_POLLS = 20;
    private static final int LEAST_PASSES = 5;

    private final Twin twin;
    private final LiveObserver observer;
    private final Set<TaskKind> warmed = EnumSet.noneOf(TaskKind.class);

    public LiveEngine(Twin twin, LiveObserver observer) {
        this.twin = twin;
        this.observer = observer;
    }

    @Override
    public void check(Scenario scenario) {
        checkWorkers(scenario);
        if (scenario.get(Keys.EXECUTOR) != ExecutorKind.SKUA && scenario.get(Keys.ARRIVALS) == Arrivals.OWNER) {
            throw new BadInputException(
                    "only Skua's workers can release their own arrivals; other executors need --arrivals submitter");
        }
        QueueingSystem.of(scenario).seat(scenario.get(Keys.WORKERS));
    }

    static void checkWorkers(Scenario scenario) {
        int workers = scenario.get(Keys.WORKERS);
        int cores = Runtime.getRuntime().availableProcessors();
        if (scenario.get(Keys.TASK) != TaskKind.SLEEP && workers > cores) {
            throw new BadInputException(workers + " spinning workers need as many cores, and this host has " + cores
                    + "; use fewer workers, or --task sleep");
        } else if (workers > MAX_THREADS) {
            throw new BadInputException("a live run takes at most " + MAX_THREADS + " workers, not " + workers);
        }
    }

    @Override
    public boolean isTimed(Scenario scenario) {
        return true;
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        QueueingSystem system = QueueingSystem.of(scenario);
        Optional<Result> refusal = system.refusal(NAME, scenario)
                .or(() -> obstacle(scenario, system)
                        .map(reason -> Result.refusal(NAME, scenario, Verdict.UNSUPPORTED, reason)));
        if (refusal.isPresent()) {
            return List.of(refusal.get());
        }
        warmUp(scenario, warmed.add(scenario.get(Keys.TASK)) ? FIRST_WARM_UP : LATER_WARM_UP);
        Duration duration = scenario.get(Keys.DURATION);
        Collector collector = new Collector(scenario, system, scenario.get(Keys.PRECISION), observer);
        long start = System.nanoTime();
        do {
            Optional<String> overload = new LiveRun(scenario, system, duration, collector).run(observer);
            if (overload.isPresent()) {
                return List.of(Result.refusal(NAME, scenario, Verdict.OVERLOADED, overload.get()));
            }
        } while (system.isFinite()
                && wantsAnotherPass(collector, (double) (System.nanoTime() - start) / duration.toNanos()));
        return List.of(new Findings(scenario, system, collector, twin).result());
    }

    private static boolean wantsAnotherPass(Collector collector, double timeUsed) {
        int passes = collector.passes();
        boolean confirmed = passes >= LEAST_PASSES
                && collector.rule.test(collector.all.responses(), 0, passes, collector::objection);
        return !confirmed && timeUsed * (passes + 1) / passes <= 1;
    }

    private static Optional<String> obstacle(Scenario scenario, QueueingSystem system) {
        StealRules rules = system.rules();
        boolean ownWork = scenario.isGiven(Keys.CLUSTER)
                || rules.capacity() != StealRules.UNBOUNDED
                || system.workload().spawnRate() > 0
                || scenario.get(Keys.TASK) == TaskKind.MEMORY;
        if (scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER && ownWork) {
            return Optional.of(
                    "clusters, capacity, spawn-rate and task memory need jobs that belong to a worker, and so arrivals owner");
        } else if (scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER
                && (system.workload().batch() > 1
                        || !system.workload().gaps().equals(GapLaw.POISSON)
                        || rules.pushRate() > 0)
                && !(rules.isEager() && rules.loot(2) > 0 && rules.pushRate() == 0)) {
            return Optional.of(
                    "with a submitter, a batch would not stay together, a worker would not get its own gaps, and none would push; use arrivals owner");
        } else if (scenario.get(Keys.EXECUTOR) != ExecutorKind.SKUA && !(rules.isEager() && rules.loot(2) > 0)) {
            return Optional.of("other executors have no policy to set: they let no job wait while a worker is idle");
        }
        return Optional.empty();
    }

    /** Runs the same policy on short tasks and throws the result away, so that the compiler is done before the clock starts. */
    private static void warmUp(Scenario scenario, Duration length) throws InterruptedException {
        QueueingSystem real = QueueingSystem.of(scenario);
        int workers = real.sites().size() > 1 ? scenario.get(Keys.WORKERS) : Math.min(scenario.get(Keys.WORKERS), 8);
        boolean sleeps = scenario.get(Keys.TASK) == TaskKind.SLEEP;
        Scenario brief = scenario.with(Keys.WORKERS, workers)
                .with(Keys.MEAN_SERVICE, WARM_UP_UNIT.multipliedBy(sleeps ? workers : 1));
        Workload light = Workload.plain(new ServiceLaw.Exponential(), 0);
        QueueingSystem system = new QueueingSystem(
                real.rules(),
                real.transferLaw(),
                real.rebalanceByLoad(),
                light,
                Collections.nCopies(real.sites().size(), new QueueingSystem.Site("warm-up", 0.6, 1)));
        new LiveRun(brief, system, length, new Collector(brief, system, 0, LiveObserver.NONE)).run(LiveObserver.NONE);
        awaitCompiler();
    }

    /** A compiler thread that is still at work would take a core from a worker. */
    static void awaitCompiler() throws InterruptedException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        if (compiler == null || !compiler.isCompilationTimeMonitoringSupported()) {
            return;
        }
        long before = -1;
        for (int poll = 0; poll < COMPILER_POLLS && compiler.getTotalCompilationTime() != before; poll++) {
            before = compiler.getTotalCompilationTime();
            Thread.sleep(COMPILER_POLL_MILLIS);
        }
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return QueueingSystem.of(scenario).stability().overload().isPresent()
                ? Duration.ZERO
                : scenario.get(Keys.DURATION);
    }
}
