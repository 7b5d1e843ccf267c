package dev.skua.live;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.TaskKind;
import dev.skua.experiment.Verdict;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The engine of {@code skua run}. */
public final class LiveEngine implements Engine {
    public static final String NAME = "live";

    private static final int MAX_THREADS = 4096;

    /** Some ten thousand jobs, after which the hot paths are compiled. */
    private static final Duration WARM_UP_UNIT = Duration.ofNanos(40_000);

    private static final Duration FIRST_WARM_UP = Duration.ofMillis(700);

    /** Another policy takes other branches, which the compiler must see before they are timed. */
    private static final Duration LATER_WARM_UP = Duration.ofMillis(150);

    private static final long COMPILER_POLL_MILLIS = 50;
    private static final int COMPILER_POLLS = 20;

    private final Set<TaskKind> warmed = EnumSet.noneOf(TaskKind.class);

    @Override
    public void check(Scenario scenario) {
        int workers = scenario.get(Keys.WORKERS);
        int cores = Runtime.getRuntime().availableProcessors();
        if (scenario.get(Keys.TASK) == TaskKind.SPIN && workers > cores) {
            throw new BadInputException(workers + " spinning workers need as many cores, and this host has " + cores
                    + "; use fewer workers, or --task sleep");
        }
        if (workers > MAX_THREADS) {
            throw new BadInputException("a live run takes at most " + MAX_THREADS + " workers, not " + workers);
        }
        QueueingSystem.of(scenario).seat(workers);
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        QueueingSystem system = QueueingSystem.of(scenario);
        if (!system.isBasic()) {
            return List.of(Result.refusal(NAME, scenario, Verdict.UNSUPPORTED, "only predict has these options"));
        }
        Optional<String> overload = system.overload();
        if (overload.isPresent()) {
            return List.of(Result.refusal(NAME, scenario, Verdict.OVERLOADED, overload.get()));
        }
        TaskKind task = scenario.get(Keys.TASK);
        int workers = scenario.get(Keys.WORKERS);
        warmUp(scenario, warmed.add(task) ? FIRST_WARM_UP : LATER_WARM_UP);
        LiveRun run = new LiveRun(system, workers, task, scenario.get(Keys.MEAN_SERVICE), scenario.get(Keys.DURATION));
        return List.of(run.measure(scenario, scenario.get(Keys.PRECISION)));
    }

    /** Runs the same code on short tasks and throws the result away, so that the compiler is done before the clock starts. */
    private static void warmUp(Scenario scenario, Duration length) throws InterruptedException {
        TaskKind task = scenario.get(Keys.TASK);
        int workers = Math.min(
                scenario.get(Keys.WORKERS),
                Math.max(8, 4 * QueueingSystem.of(scenario).sites().size()));
        Duration unit = task == TaskKind.SPIN ? WARM_UP_UNIT : WARM_UP_UNIT.multipliedBy(workers);
        new LiveRun(QueueingSystem.of(scenario), workers, task, unit, length).measure(scenario, 0);
        awaitCompiler();
    }

    /** A compiler thread that is still at work would take a core from a worker. */
    private static void awaitCompiler() throws InterruptedException {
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
        return QueueingSystem.of(scenario).overload().isPresent() ? Duration.ZERO : scenario.get(Keys.DURATION);
    }
}
