package dev.skua.planner.traffic;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.ServiceLaw;
import java.util.function.DoubleSupplier;

/** A long sample of a steady stream. It is drawn anew at each playing, and so takes no memory. */
public record DrawnTraffic(double rate, double meanSize, ServiceLaw service, GapLaw gaps, long seed, int jobs)
        implements Traffic {
    /** Enough for p99 within about 2%, unless the load is high or the jobs vary much. */
    private static final int USUAL_JOBS = 500_000;

    /** The sample should span this many mean service times, which takes more than the usual jobs for a large pool. */
    private static final int LEAST_SPAN = 300;

    private static final int LEAST_BURSTS = 100;
    private static final int MOST_AT_FIRST = 4_000_000;

    public static DrawnTraffic of(Scenario scenario) {
        double rate = scenario.get(PlanKeys.RATE).perSecond() * scenario.get(PlanKeys.GROWTH);
        double size = scenario.seconds(PlanKeys.MEAN_SERVICE);
        int jobs = (int) Math.max(USUAL_JOBS, Math.min(MOST_AT_FIRST, LEAST_SPAN * rate * size));
        return new DrawnTraffic(
                rate, size, scenario.get(Keys.SERVICE), scenario.get(PlanKeys.GAPS), scenario.get(Keys.SEED), jobs);
    }

    public DrawnTraffic withJobs(int count) {
        return new DrawnTraffic(rate, meanSize, service, gaps, seed, count);
    }

    /** As many jobs as arrive in about so many seconds, within a limit. */
    public DrawnTraffic lasting(double seconds) {
        return withJobs((int) Math.min(MOST_AT_FIRST, 2 + rate * seconds));
    }

    @Override
    public DrawnTraffic faster(double factor) {
        return new DrawnTraffic(factor * rate, meanSize, service, gaps, seed, jobs);
    }

    /** About when the last job arrives. */
    @Override
    public double span() {
        return jobs / rate;
    }

    public boolean isMemoryless() {
        return service instanceof ServiceLaw.Exponential && gaps.equals(GapLaw.POISSON);
    }

    /** Whether the sample is long enough to hold its share of bursts. */
    public boolean spansBursts() {
        return !(gaps instanceof GapLaw.Bursty bursts) || jobs >= LEAST_BURSTS * bursts.length() / bursts.share();
    }

    /** What {@link #offered} is in the sample itself. */
    public double drawnOffered() {
        double[] workAndEnd = new double[2];
        play(0, (arrival, size, id) -> {
            workAndEnd[0] += size;
            workAndEnd[1] = arrival;
        });
        return workAndEnd[0] / workAndEnd[1];
    }

    @Override
    public void play(int version, Sink sink) {
        Randomness random = new Randomness(seed, version);
        DoubleSupplier gap = gaps.gaps(random, 0);
        double meanGap = 1 / rate;
        double time = 0;
        for (int job = 0; job < jobs; job++) {
            time += meanGap * gap.getAsDouble();
            sink.accept(time, meanSize * service.sample(random), job);
        }
    }
}
