package dev.skua.models;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;
import dev.skua.workloads.GapLaw;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * The matrix-geometric solution of Sonenberg, Kielanski and Van Houdt, for one group in which idle workers take one job
 * or one child at a Poisson rate. In that system the share of idle workers is known in advance, so one worker is a
 * quasi-birth-death process with a constant rate of being robbed. With a single phase this is Minnebo and Van Houdt's
 * closed form.
 *
 * <p>This class is built from the job's phases and not from the population model, so that the two check each other.
 */
final class Qbd {
    private static final double TOLERANCE = 1e-14;
    private static final int MOST_DOUBLINGS = 60;

    /** With more phases than this, the dense matrices cost more than they save. */
    private static final int MOST_PHASES = 60;

    private final double idle;
    private final SimpleMatrix firstLevel;
    private final SimpleMatrix ratio;

    static boolean covers(Stages stages) {
        QueueingSystem system = stages.system();
        StealRules rules = system.rules();
        boolean paced = rules.take().equals(Take.ONE)
                && !rules.triesAfterTask(0)
                && rules.threshold() == 2
                && rules.choices() == 1;
        return (paced || (!rules.steals() && rules.pushRate() == 0))
                && !rules.isEager()
                && rules.groups().size() == 1
                && rules.rebalanceRate()
                                + rules.transferDelay()
                                + system.workload().spawnRate()
                        == 0
                && rules.capacity() == StealRules.UNBOUNDED
                && system.workload().batch() == 1
                && system.workload().gaps().equals(GapLaw.POISSON)
                && new JobProcess(stages).phases() <= MOST_PHASES;
    }

    Qbd(Stages stages) {
        QueueingSystem system = stages.system();
        StealRules rules = system.rules();
        QueueingSystem.Site site = system.sites().get(0);
        JobProcess job = new JobProcess(stages);
        int phases = job.phases();
        idle = 1 - site.load() / site.speed();
        double arrivals = system.workload().arrivalRate(site.load());
        double robbed = rules.steals() ? idle * (rules.probeRate(0, 0) + rules.pushRate()) : 0;
        SimpleMatrix identity = SimpleMatrix.identity(phases);
        SimpleMatrix start = row(job.start(), phases);
        SimpleMatrix within = identity.scale(-arrivals);
        SimpleMatrix down = new SimpleMatrix(phases, phases);
        for (int phase = 0; phase < phases; phase++) {
            double rate = job.rate(phase) * site.speed();
            SimpleMatrix change =
                    row(job.after(phase), phases).minus(identity.getRow(phase)).scale(rate);
            if (rules.movesChildren() && job.waitingChildren(phase) > 0) {
                change = change.plus(
                        robbed, identity.getRow(job.withoutChildren(phase, 1)).minus(identity.getRow(phase)));
            }
            within.setRow(phase, within.getRow(phase).plus(change));
            down.setRow(phase, start.scale(job.after(phase).isEmpty() ? rate : 0));
        }
        double jobsRobbed = rules.movesChildren() ? 0 : robbed;
        SimpleMatrix local = within.plus(-jobsRobbed, identity);
        SimpleMatrix descent = descent(identity.scale(arrivals), local, down.plus(jobsRobbed, identity));
        ratio = local.plus(arrivals, descent).invert().scale(-arrivals);

        // An idle worker starts on an arrival or on stolen work. The flow of stolen work is chosen so that the share of
        // busy workers comes out right.
        SimpleMatrix stay = within.plus(arrivals, descent).invert().scale(-1);
        SimpleMatrix allLevels = identity.minus(ratio).invert();
        SimpleMatrix byArrival = start.mult(stay).scale(idle * arrivals);
        SimpleMatrix bySteal = (rules.movesChildren() ? row(job.startChildren(1), phases) : start).mult(stay);
        double stolen = (1 - idle - byArrival.mult(allLevels).elementSum())
                / bySteal.mult(allLevels).elementSum();
        firstLevel = byArrival.plus(Math.max(0, stolen), bySteal);
    }

    private static SimpleMatrix row(List<JobProcess.Next> chances, int phases) {
        SimpleMatrix row = new SimpleMatrix(1, phases);
        chances.forEach(next -> row.set(0, next.phase(), next.chance()));
        return row;
    }

    /**
     * The matrix G: from each phase, the chances of the phase in which the level below is first reached. It is found by
     * Latouche and Ramaswami's logarithmic reduction.
     */
    private static SimpleMatrix descent(SimpleMatrix up, SimpleMatrix local, SimpleMatrix down) {
        SimpleMatrix identity = SimpleMatrix.identity(up.getNumRows());
        SimpleMatrix rise = local.negative().solve(up);
        SimpleMatrix fall = local.negative().solve(down);
        SimpleMatrix descent = fall;
        SimpleMatrix unresolved = rise;
        for (int doubling = 0; doubling < MOST_DOUBLINGS && unresolved.elementMaxAbs() > TOLERANCE; doubling++) {
            Deadline.check();
            SimpleMatrix stay = identity.minus(rise.mult(fall)).minus(fall.mult(rise));
            rise = stay.solve(rise.mult(rise));
            fall = stay.solve(fall.mult(fall));
            descent = descent.plus(unresolved.mult(fall));
            unresolved = unresolved.mult(rise);
        }
        return descent;
    }

    /** The share of workers with more than {@code load} jobs, for a load that is a power of two. */
    double shareAbove(int load) {
        SimpleMatrix power = ratio;
        for (int reached = 1; reached < load; reached *= 2) {
            power = power.mult(power);
        }
        return firstLevel
                .mult(power)
                .mult(SimpleMatrix.identity(ratio.getNumRows()).minus(ratio).invert())
                .elementSum();
    }

    double[] occupancy(PopulationModel model) {
        double[] occupancy = new double[model.size()];
        occupancy[0] = idle;
        SimpleMatrix level = firstLevel;
        for (int load = 1; load <= model.maxJobs; load++, level = level.mult(ratio)) {
            for (int phase = 0; phase < level.getNumCols(); phase++) {
                occupancy[model.number(WorkerState.empty(0).with(load, phase))] = Math.max(0, level.get(0, phase));
            }
        }
        return occupancy;
    }
}
