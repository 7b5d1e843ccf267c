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
 * Looks at a run at times that grow geometrically, so that there are few of them however long it gets. It keeps the
 * activity of each, in order to leave out the warm-up later, and watches the backlog for growth without bound.
 */
public final class Checkpoints {
    /** Frequent tests of the precision would stop on a lucky one. */
    private static final double SPACING = 1.4;

    /** An overloaded backlog grows as time does. One that is only filling up grows as its root, by 1.18. */
    private static final double UNBOUNDED_GROWTH = 1.3;

    private static final int RISES = 6;

    /** Per worker. A growing backlog below this is no news. */
    private static final double LARGE_BACKLOG = 100;

    private static final double MOST_SPREAD = 1e4;

    /** In all. This bounds the memory, whatever the growth looks like. */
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

    /** Takes the activity so far, which must not change afterwards, and the jobs in the system. */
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

    /** What of the total came after the warm-up, from the first checkpoint that is past it and not at the very end. */
    public Activity since(double warmUp, double end, Activity total) {
        NavigableMap<Double, Activity> early = activities.headMap(end / SPACING, true);
        Map.Entry<Double, Activity> start =
                early.ceilingEntry(warmUp) != null ? early.ceilingEntry(warmUp) : early.lastEntry();
        return start == null ? total : total.copy().add(start.getValue(), -1);
    }
}
