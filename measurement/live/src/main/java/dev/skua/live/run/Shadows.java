package dev.skua.live.run;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The shadows of a run: the periods in which an arriving job may have been delayed by a stall or by its backlog. A
 * shadow depends only on the stall and the load, since a rule that looked at the response times would also cut out
 * those that are long by chance. Times are in mean service times.
 *
 * <p>Stalls that overlap form an episode, which costs the average worker some time d. The backlog that this leaves
 * drains as a random walk with drift 1 - load, which takes d * load / (1 - load) on average. The shadow lasts that
 * long, plus a margin of two standard deviations of that time. It also reaches back a little, to the jobs that were
 * waiting when the stall came.
 */
public final class Shadows {
    /** A backlog smaller than this casts no shadow: it is lost in the ordinary variation of the work. */
    private static final double LEAST_COST = 0.15;

    /**
     * An episode costs at least this share of its longest stall. Thieves take over the work of one stalled worker among
     * many, but not at once.
     */
    private static final double LEAST_SHARE = 0.125;

    /** Beyond this many, the two nearest shadows are merged, so that memory is bounded. */
    private static final int MOST_SHADOWS = 4096;

    /** The cap on the load. Above it, as with bounded queues, the load does not say how long a backlog lasts. */
    private static final double HIGHEST_LOAD = 0.98;

    private record Episode(double end, double lost, double longest) {}

    private final int workers;
    private final double load;
    private final NavigableMap<Double, Episode> open = new TreeMap<>();
    private double[] bounds = new double[16];
    private int shadows;
    private double backlog;
    private double backlogAt;

    Shadows(int workers, double load) {
        this.workers = workers;
        this.load = Math.min(load, HIGHEST_LOAD);
    }

    /** How far a shadow can reach back before its stall: four mean response times of a queue without stealing. */
    double lead() {
        return 4 / (1 - load);
    }

    /** Records a stall that held up {@code stalled} workers. */
    public void add(double stallStart, double stallEnd, int stalled) {
        double start = stallStart;
        Episode episode = new Episode(stallEnd, stalled * (stallEnd - stallStart), stallEnd - stallStart);
        for (Map.Entry<Double, Episode> other = open.floorEntry(stallEnd);
                other != null && other.getValue().end() >= start;
                other = open.floorEntry(stallEnd)) {
            Episode known = other.getValue();
            episode = new Episode(
                    Math.max(episode.end(), known.end()),
                    episode.lost() + known.lost(),
                    Math.max(episode.longest(), known.longest()));
            start = Math.min(start, other.getKey());
            open.remove(other.getKey());
        }
        open.put(start, episode);
    }

    /** Turns the episodes that ended before the time into shadows. */
    public void seal(double time) {
        while (!open.isEmpty() && open.firstEntry().getValue().end() < time) {
            Map.Entry<Double, Episode> first = open.pollFirstEntry();
            Episode episode = first.getValue();
            double cost = Math.min(
                    episode.end() - first.getKey(),
                    Math.max(episode.lost() / workers, LEAST_SHARE * episode.longest()));
            backlog = Math.max(0, backlog - (1 - load) * Math.max(0, first.getKey() - backlogAt)) + cost;
            backlogAt = episode.end();

            if (backlog >= LEAST_COST) {
                double margin = 2 * Math.sqrt(2 * backlog / Math.pow(1 - load, 3));
                cast(first.getKey() - Math.min(lead(), margin), episode.end() + backlog * load / (1 - load) + margin);
            }
        }
    }

    private void cast(double from, double to) {
        double start = from;
        double end = to;
        for (; shadows > 0 && bounds[2 * shadows - 1] >= start; shadows--) {
            start = Math.min(start, bounds[2 * shadows - 2]);
            end = Math.max(end, bounds[2 * shadows - 1]);
        }
        if (shadows == MOST_SHADOWS) {
            int nearest = IntStream.range(1, shadows)
                    .boxed()
                    .min(Comparator.comparingDouble(i -> bounds[2 * i] - bounds[2 * i - 1]))
                    .orElseThrow();
            System.arraycopy(bounds, 2 * nearest + 1, bounds, 2 * nearest - 1, 2 * (--shadows - nearest) + 1);
        } else if (2 * shadows == bounds.length) {
            bounds = Arrays.copyOf(bounds, 4 * shadows);
        }
        bounds[2 * shadows] = start;
        bounds[2 * shadows++ + 1] = end;
    }

    public boolean covers(double arrival) {
        int found = Arrays.binarySearch(bounds, 0, 2 * shadows, arrival);
        return found >= 0 || (-found - 1) % 2 == 1;
    }
}
