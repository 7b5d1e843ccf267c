package dev.skua.experiment.stats;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.Workload;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Looks at a run at times that grow geometrically, so that there are few of them however long it gets. Each checkpoint
 * keeps the {@link Activity} so far, so that the warm-up can be left out later. The class also watches the backlog for
 * growth without bound.
 */
public final class Checkpoints {
    /**
     * The ratio of one checkpoint's time to the one before. More frequent tests of the precision would let a run stop
     * on a lucky one.
     */
    private static final double SPACING = 1.4;

    /**
     * The growth of the backlog between checkpoints that suggests overload. An overloaded backlog grows in proportion
     * to time, by 1.4. One that is only filling up grows as the square root of time, by 1.18.
     */
    private static final double UNBOUNDED_GROWTH = 1.3;

    private static final int RISES = 6;

    /** The backlog per worker below which growth is not taken as a sign of overload. */
    private static final double LARGE_BACKLOG = 100;

    private static final double MOST_SPREAD = 1e4;

    /** The greatest backlog of all workers together. It bounds the memory, whatever the growth looks like. */
    private static final long MOST_BACKLOG = 20_000_000;

    private final NavigableMap<Double, Activity> activities = new TreeMap<>();
    private final double largeBacklog;
    private final long mostBacklog;
    private double next;
    private double lastBacklog;
    private int rises;

    public Checkpoints(QueueingSystem system, long workers, double first) {
        Workload workload = system.workload();
        boolean bounded = system.rules().capacity() != StealRules.UNBOUNDED;
        largeBacklog = bounded ? Double.POSITIVE_INFINITY : LARGE_BACKLOG * workers * burst(workload);
        mostBacklog = MOST_BACKLOG + workers * (workload.initialLoad() + 20L);
        next = first;
    }

    /** About how many jobs come at once, or gather behind a long one, in multiples of what is usual. */
    private static double burst(Workload workload) {
        double spread =
                Math.max(workload.sizes().secondMoment() - 1, workload.gaps().dispersion());
        return workload.batch() * Math.max(1, Math.min(spread, MOST_SPREAD));
    }

    public double next() {
        return next;
    }

    /**
     * Records a checkpoint. {@code activity} is the total so far and must not change afterwards; {@code backlog} is the
     * number of jobs in the system.
     */
    public void pass(double time, Activity activity, long backlog) {
        activities.put(time, activity);
        rises = backlog > UNBOUNDED_GROWTH * lastBacklog ? rises + 1 : 0;
        lastBacklog = (double) backlog;
        next = time * SPACING;
    }

    public boolean isFull(long backlog) {
        return backlog > mostBacklog;
    }

    public Optional<Doubt> overload(long backlog) {
        if (isFull(backlog)) {
            return Optional.of(new LoadDoubt.TooManyWaiting(mostBacklog));
        }
        return rises >= RISES && lastBacklog > largeBacklog
                ? Optional.of(LoadDoubt.Plain.BACKLOG_GREW)
                : Optional.empty();
    }

    /**
     * The activity after the warm-up: the total less its value at the first checkpoint past the warm-up. Checkpoints
     * near the end are not used, and if that leaves none past the warm-up, the latest one before it is taken.
     */
    public Activity since(double warmUp, double end, Activity total) {
        NavigableMap<Double, Activity> early = activities.headMap(end / SPACING, true);
        Map.Entry<Double, Activity> start =
                early.ceilingEntry(warmUp) != null ? early.ceilingEntry(warmUp) : early.lastEntry();
        return start == null ? total : total.copy().add(start.getValue(), -1);
    }
}
