package dev.skua.planner.replay;

import dev.skua.experiment.events.TaskQueue;

/** A pool that is simulated from event to event. A subclass keeps the jobs that wait, and chooses among them. */
abstract class EventPool implements Pool {
    private final Workers workers;

    EventPool(Workers workers) {
        this.workers = workers;
    }

    /** Queues a job, and starts it if a worker may take it at once. */
    abstract void arrive(double arrival, double size, int id);

    /** Lets a worker whose job has just ended take another, or go idle. */
    abstract void release(int worker, double time);

    /** Starts the oldest job of the queue. */
    final void startFirst(TaskQueue queue, int worker, double time) {
        int slot = queue.takeFirst();
        start(worker, time, queue.stamp(slot), queue.work(slot), (int) queue.tag(slot));
    }

    final void start(int worker, double time, double arrival, double size, int id) {
        workers.start(worker, time, arrival, size, id);
    }

    @Override
    public final void accept(double arrival, double size, int id) {
        advanceTo(arrival);
        arrive(arrival, size, id);
    }

    @Override
    public final void drain() {
        advanceTo(Double.MAX_VALUE);
    }

    private void advanceTo(double limit) {
        for (double time = workers.nextTime(); time <= limit; time = workers.nextTime()) {
            int worker = workers.advance();
            if (worker != Workers.NOBODY) {
                release(worker, time);
            }
        }
    }
}
