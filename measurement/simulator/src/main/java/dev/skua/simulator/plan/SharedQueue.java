package dev.skua.simulator.plan;

import dev.skua.simulator.events.EventTree;

/** One queue, served in order: each job goes to the worker that is free first. */
final class SharedQueue implements Pool {
    private final Design design;
    private final Sink sink;
    private final EventTree freeAt;

    /** The workers that have not had a job yet. */
    private int fresh;

    SharedQueue(Design design, int workers, Sink sink) {
        this.design = design;
        this.sink = sink;
        freeAt = new EventTree(workers);
        fresh = workers;
    }

    @Override
    public void submit(double arrival, double size) {
        double free = fresh > 0 ? -1 : freeAt.firstTime();
        double wait = (free < arrival ? design.wakeCost() : free - arrival) + design.stealCost();
        freeAt.set(fresh > 0 ? --fresh : freeAt.first(), arrival + wait + size);
        sink.accept(arrival, wait, wait + size);
    }

    @Override
    public void drain() {}
}
