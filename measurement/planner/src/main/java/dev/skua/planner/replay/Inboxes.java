package dev.skua.planner.replay;

import dev.skua.experiment.events.TaskQueue;
import dev.skua.experiment.events.WorkerSet;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;
import dev.skua.runtime.policy.Victims;
import dev.skua.workloads.Randomness;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each job goes to a random worker's inbox. An idle worker takes the oldest job of another whose load has reached the threshold. */
final class Inboxes extends EventPool {
    private final Design design;
    private final Randomness random;
    private final TaskQueue[] inboxes;
    private final WorkerSet idle;
    private final WorkerSet robbable;

    Inboxes(Design design, int count, Workers workers, Randomness random) {
        super(workers);
        this.design = design;
        this.random = random;
        inboxes = Stream.generate(TaskQueue::new).limit(count).toArray(TaskQueue[]::new);
        Victims all = new Victims(StealRules.eager(Take.ONE, 2), count);
        idle = new WorkerSet(all, count);
        robbable = new WorkerSet(all, count);
        IntStream.range(0, count).forEach(worker -> idle.set(worker, true));
    }

    @Override
    void arrive(double arrival, double size, int id) {
        int owner = random.nextInt(inboxes.length);
        inboxes[owner].add(arrival, size, id);
        int taker = idle.has(owner) ? owner : isRobbable(owner) ? idle.nearest(owner, random) : Victims.NOBODY;
        if (taker == Victims.NOBODY) {
            robbable.set(owner, isRobbable(owner));
        } else {
            idle.set(taker, false);
            start(taker, owner, arrival + design.wakeCost());
        }
    }

    @Override
    void release(int worker, double time) {
        int owner = inboxes[worker].size() > 0 ? worker : robbable.nearest(worker, random);
        if (owner == Victims.NOBODY) {
            idle.set(worker, true);
        } else {
            start(worker, owner, time);
        }
    }

    /** Whether the worker's load, which counts the job that it is running, has reached the threshold. */
    private boolean isRobbable(int worker) {
        return inboxes[worker].size() + 1 >= design.threshold();
    }

    private void start(int worker, int owner, double time) {
        startFirst(inboxes[owner], worker, time + (worker == owner ? 0 : design.stealCost()));
        robbable.set(owner, isRobbable(owner));
    }
}
