package dev.skua.planner.replay;

import dev.skua.experiment.events.EventTree;

/** One queue, served in order, for jobs whose run times are fixed: each goes to the worker that is free first. */
final class SharedQueue implements Pool {
    private final double wakeCost;
    private final double stealCost;
    private final Sink sink;
    private final EventTree freeAt;

    /** The workers that have not had a job yet. */
    private int fresh;

    SharedQueue(Design design, int workers, Sink sink) {
        wakeCost = design.wakeCost();
        stealCost = design.stealCost();
        this.sink = sink;
        freeAt = new EventTree(workers);
        fresh = workers;
    }

    @Override
    public void accept(double arrival, double size, int id) {
        double free = fresh > 0 ? -1 : freeAt.firstTime();
        double wait = (free < arrival ? wakeCost : free - arrival) + stealCost;
        freeAt.set(fresh > 0 ? --fresh : freeAt.first(), arrival + wait + size);
        sink.accept(arrival, wait, wait + size, size);
    }

    @Override
    public void drain() {}
}
