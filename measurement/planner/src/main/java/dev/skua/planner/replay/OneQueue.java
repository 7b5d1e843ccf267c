package dev.skua.planner.replay;

import dev.skua.experiment.events.TaskQueue;
import java.util.stream.IntStream;

/** One queue, served in order, for any kind of {@link Workers}. {@link SharedQueue} is its fast special case. */
final class OneQueue extends EventPool {
    private final Design design;
    private final TaskQueue queue = new TaskQueue();
    private final int[] idle;
    private int idleCount;

    OneQueue(Design design, int count, Workers workers) {
        super(workers);
        this.design = design;
        idle = IntStream.range(0, count).toArray();
        idleCount = count;
    }

    @Override
    void arrive(double arrival, double size, int id) {
        queue.add(arrival, size, id);
        if (idleCount > 0) {
            startFirst(queue, idle[--idleCount], arrival + design.wakeCost() + design.stealCost());
        }
    }

    @Override
    void release(int worker, double time) {
        if (queue.size() > 0) {
            startFirst(queue, worker, time + design.stealCost());
        } else {
            idle[idleCount++] = worker;
        }
    }
}
