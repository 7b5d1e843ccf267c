package dev.skua.simulator.makespan;

import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.makespan.Platform;
import dev.skua.experiment.result.Timeline;
import dev.skua.experiment.scenario.Scenario;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Divisible work, in whole units: a steal splits what the victim has left in two. If the work is adaptive, each split
 * adds a merge task, which is run by the worker that finishes its part last.
 */
final class SplitWork implements Work {
    private static final class Merge {
        final @Nullable Merge outer;
        final double cost;
        final int task;
        int halvesLeft = 2;

        Merge(@Nullable Merge outer, double cost, int task) {
            this.outer = outer;
            this.cost = cost;
            this.task = task;
        }
    }

    private static final class Piece {
        boolean held;
        boolean running;
        boolean divisible;
        double start;
        double size;
        int task;

        @Nullable
        Merge merge;

        void hold(double work, boolean splits, int number, @Nullable Merge into) {
            held = true;
            size = work;
            divisible = splits;
            task = number;
            merge = into;
        }
    }

    private final Application application;
    private final Platform platform;
    private final double threshold;
    private final double remoteShare;
    private final @Nullable Timeline timeline;
    private final Piece[] pieces;
    private int tasks = 1;
    private int open = 1;

    SplitWork(Scenario scenario, Application application, Platform platform, @Nullable Timeline timeline) {
        this.application = application;
        this.platform = platform;
        this.timeline = timeline;
        threshold = scenario.find(MakespanKeys.STEAL_THRESHOLD).orElse(-1.0);
        remoteShare = scenario.get(MakespanKeys.REMOTE_SHARE);
        pieces = Stream.generate(Piece::new).limit(platform.workers()).toArray(Piece[]::new);
        pieces[0].hold(application.work(), true, 0, null);
    }

    @Override
    public double start(int worker, double now) {
        Piece piece = pieces[worker];
        piece.running = piece.held;
        piece.start = now;
        return piece.held ? endOf(worker) : -1;
    }

    @Override
    public void finish(int worker, double now) {
        Piece piece = pieces[worker];
        Merge merge = piece.merge;
        piece.held = false;
        piece.running = false;
        open--;
        if (timeline != null) {
            timeline.span(worker, piece.start, now, piece.task);
            if (merge != null) {
                timeline.edge(piece.task, merge.task);
            }
        }
        if (merge != null && --merge.halvesLeft == 0) {
            piece.hold(merge.cost, false, merge.task, merge.outer);
            open++;
        }
    }

    @Override
    public boolean share(int victim, int thief, double now) {
        Piece piece = pieces[victim];
        double left = endOf(victim) - now;
        double given = Math.floor(left * (platform.isRemote(victim, thief) ? remoteShare : 0.5));
        if (!piece.running
                || !piece.divisible
                || given < 1
                || left < (threshold >= 0 ? threshold : platform.latency(victim, thief))) {
            return false;
        }
        if (timeline != null) {
            timeline.span(victim, piece.start, now, piece.task);
            timeline.edge(piece.task, tasks);
            timeline.edge(piece.task, tasks + 1);
        }
        int kept = tasks;
        tasks += 2;
        Merge merge = application.merges() ? new Merge(piece.merge, application.mergeCost() * left, tasks++) : null;
        piece.hold(left - given, true, kept, merge);
        piece.start = now;
        pieces[thief].hold(given, true, kept + 1, merge);
        open++;
        return true;
    }

    @Override
    public double endOf(int victim) {
        return pieces[victim].start + pieces[victim].size;
    }

    @Override
    public boolean isDone() {
        return open == 0;
    }

    @Override
    public boolean isBare() {
        return false; // Divisible work is never unstealable for long, so there are no requests to skip.
    }
}
