package dev.skua.live;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Twin;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LiveDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Soundness;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Arrivals;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Handover;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.live.control.Allowance;
import dev.skua.live.control.Rehearsal;
import dev.skua.live.host.Causes;
import dev.skua.live.host.CpuMeter;
import dev.skua.live.host.Machine;
import dev.skua.live.run.Collector;
import dev.skua.live.run.LiveObserver;
import dev.skua.live.run.LiveRun;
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
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Measures a stream of jobs on real threads. */
public final class LiveEngine {
    public static final int MAX_THREADS = 4096;

    /** The mean service time of a warm-up. It fits in some ten thousand jobs, enough to compile the hot paths. */
    private static final Duration WARM_UP_UNIT = Duration.ofNanos(40_000);

    static final Duration FIRST_WARM_UP = Duration.ofMillis(700);

    /** Later cells warm up too: another policy takes other branches, which the JIT must see before they are timed. */
    private static final Duration LATER_WARM_UP = Duration.ofMillis(150);

    private static final long COMPILER_POLL_MILLIS = 50;
    private static final int COMPILER_POLLS = 20;
    private static final long LOOK_AT_HOST_MILLIS = 400;

    private final Twin twin;
    private final LiveObserver observer;
    private final Set<TaskKind> warmed = EnumSet.noneOf(TaskKind.class);
    private final Map<Scenario, Double> needs = new ConcurrentHashMap<>();
    private final Causes causes = Causes.ofThisHost();

    public LiveEngine(Twin twin, LiveObserver observer) {
        this.twin = twin;
        this.observer = observer;
    }

    /** Throws {@link BadInputException} for a scenario that cannot be run on real threads of this host. */
    public static void check(Scenario scenario) {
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

    /** The result of a cell that is refused without a run, or empty if the cell can be measured. */
    public static Optional<Result> refusal(Scenario scenario) {
        QueueingSystem system = QueueingSystem.of(scenario);
        return system.refusal(EngineKind.LIVE, scenario)
                .or(() -> obstacle(scenario, system)
                        .map(reason -> Result.refusal(EngineKind.LIVE, scenario, Verdict.UNSUPPORTED, reason)))
                .map(LiveEngine::onThisHost);
    }

    static Result onThisHost(Result result) {
        return result.with(new LiveFigures.Origin(Machine.describe()));
    }

    /** Looks at the host for a moment, and says why the cells are likely to come out noisy, if they are. */
    public Optional<Doubt> warning(List<Scenario> cells) throws InterruptedException {
        CpuMeter meter = new CpuMeter();
        Thread.sleep(LOOK_AT_HOST_MILLIS);
        return causes.warning(cells, meter.accounts());
    }

    /** About how long the cell must run for its precision, if the host is quiet. Any thread may ask. */
    public double neededSeconds(Scenario scenario) {
        return refusal(scenario).isPresent() ? 0 : needs.computeIfAbsent(scenario, cell -> Rehearsal.need(cell, twin));
    }

    /**
     * Measures a cell that has no {@link #refusal}.
     *
     * @param reference the long-run answer of the model that the twin simulates
     */
    public Result measure(Scenario scenario, Result reference, Allowance allowance) throws InterruptedException {
        QueueingSystem system = QueueingSystem.of(scenario);
        double need = neededSeconds(scenario);
        warmUp(scenario, warmed.add(scenario.get(Keys.TASK)) ? FIRST_WARM_UP : LATER_WARM_UP);
        Result result = new Measurements(scenario, twin, reference, causes, observer)
                .measure(need, allowance, (length, collector) -> runPasses(scenario, system, length, collector));
        return onThisHost(Soundness.checked(result, scenario));
    }

    /**
     * Runs the jobs through a pool. A finite workload, such as a trace, is repeated for as long as another pass fits in
     * {@code length}. Returns why the jobs were not all served, or empty if they were.
     */
    private Optional<Doubt> runPasses(Scenario scenario, QueueingSystem system, Duration length, Collector collector)
            throws InterruptedException {
        long start = System.nanoTime();
        Optional<Doubt> overload;
        do {
            overload = new LiveRun(scenario, system, length, collector).run(observer);
        } while (overload.isEmpty()
                && system.isFinite()
                && (System.nanoTime() - start) * (1 + 1.0 / collector.passes()) <= length.toNanos());
        return overload;
    }

    private static Optional<Doubt> obstacle(Scenario scenario, QueueingSystem system) {
        StealRules rules = system.rules();
        boolean ownWork = Handover.ownsJobs(scenario) || scenario.get(Keys.TASK) == TaskKind.MEMORY;
        double duration = scenario.seconds(Keys.DURATION);
        double backlog = system.workload().initialLoad()
                * system.workload().meanWork()
                / system.topSpeed()
                * scenario.seconds(Keys.MEAN_SERVICE);
        if (backlog > duration + LiveRun.drainSeconds(scenario)) {
            return Optional.of(new LiveDoubt.InitialLoadTooLong(backlog));
        } else if (scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER && ownWork) {
            return Optional.of(LiveDoubt.Plain.NEEDS_OWNER_ARRIVALS);
        } else if (scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER
                && (system.workload().batch() > 1
                        || !system.workload().gaps().equals(GapLaw.POISSON)
                        || rules.pushRate() > 0)
                && !system.handover().sharedQueue()) {
            return Optional.of(LiveDoubt.Plain.SUBMITTER_LOSES_SHAPE);
        }
        return Optional.empty();
    }

    /** Runs the same policy on short tasks and throws the result away, so that the compiler is done before the clock starts. */
    static void warmUp(Scenario scenario, Duration length) throws InterruptedException {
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
                Collections.nCopies(real.sites().size(), new QueueingSystem.Site("warm-up", 0.6, 1)),
                Handover.FREE);
        new LiveRun(brief, system, length, new Collector(brief, system, LiveObserver.NONE)).run(LiveObserver.NONE);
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
}
