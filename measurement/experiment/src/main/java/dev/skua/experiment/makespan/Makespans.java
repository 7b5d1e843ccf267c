package dev.skua.experiment.makespan;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.OutOfTime;
import dev.skua.experiment.result.MakespanFigures;
import dev.skua.experiment.result.Sample;
import dev.skua.workloads.graphs.TaskGraph;
import java.util.Optional;
import java.util.OptionalDouble;

/** The figures that simulated and live makespans share. */
public final class Makespans {
    /**
     * The constant that multiplies {@link #overheadScale} in the paper's bound on the makespan: 4 gamma, with gamma
     * about 4. The paper's fit to simulations has 3.8 in its place. The package's comment names the paper.
     */
    public static final double BOUND = 16;

    public static final double FIT = 3.8;

    private Makespans() {}

    /**
     * The paper's overhead term without its constant: {@code latency * log2(work / latency)}. The overhead is the
     * makespan less work / workers. Empty where the term does not apply: the paper covers only divisible work on one
     * cluster.
     */
    public static OptionalDouble overheadScale(Application application, Platform platform) {
        double latency = platform.latency(0, 0);
        return application.graph() == null
                        && !application.merges()
                        && platform.isOneCluster()
                        && platform.workers() > 1
                        && application.work() > latency
                ? OptionalDouble.of(overheadScale(application.work(), latency))
                : OptionalDouble.empty();
    }

    public static double overheadScale(double work, double latency) {
        return latency * Math.log(work / latency) / Math.log(2);
    }

    public static MakespanFigures.Finish finish(Application application, Platform platform, double[] makespans) {
        TaskGraph graph = application.graph();
        return new MakespanFigures.Finish(
                Sample.of(makespans),
                application.work() / platform.workers(),
                graph == null ? null : graph.criticalPath(),
                graph == null ? null : graph.tasks());
    }

    public static Optional<Doubt> doubt(int wanted, int runs) {
        return runs < wanted ? Optional.of(OutOfTime.Plain.FEWER_RUNS) : Optional.empty();
    }
}
