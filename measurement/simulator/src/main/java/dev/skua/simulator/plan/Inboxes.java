package dev.skua.simulator.plan;

import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;
import dev.skua.runtime.policy.Victims;
import dev.skua.simulator.events.EventTree;
import dev.skua.simulator.events.TaskQueue;
import dev.skua.simulator.events.WorkerSet;
import dev.skua.workloads.Randomness;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each job goes to a random worker's inbox. An idle worker takes the oldest job of another whose load has reached the threshold. */
final class Inboxes implements Pool {
    private final Design design;
    private final Randomness random;
    private final Sink sink;
    private final TaskQueue[] inboxes;
    private final EventTree ends;
    private final WorkerSet idle;
    private final WorkerSet robbable;

    Inboxes(Design design, int workers, Randomness random, Sink sink) {
        this.design = design;
        this.random = random;
        this.sink = sink;
        inboxes = Stream.generate(TaskQueue::new).limit(workers).toArray(TaskQueue[]::new);
        ends = new EventTree(workers);
        Victims all = new Victims(StealRules.eager(Take.ONE, 2), workers);
        idle = new WorkerSet(all, workers);
        robbable = new WorkerSet(all, workers);
        IntStream.range(0, workers).forEach(worker -> idle.set(worker, true));
    }

    @Override
    public void submit(double arrival, double size) {
        advanceTo(arrival);
        int owner = random.nextInt(inboxes.length);
        inboxes[owner].add(arrival, size, 0);
        int taker = idle.has(owner) ? owner : isRobbable(owner) ? idle.nearest(owner, random) : Victims.NOBODY;
        if (taker == Victims.NOBODY) {
            robbable.set(owner, isRobbable(owner));
        } else {
            idle.set(taker, false);
            start(taker, owner, arrival + design.wakeCost());
        }
    }

    @Override
    public void drain() {
        advanceTo(Double.MAX_VALUE);
    }

    private void advanceTo(double time) {
        while (ends.firstTime() <= time) {
            int worker = ends.first();
            int owner = inboxes[worker].size() > 0 ? worker : robbable.nearest(worker, random);
            if (owner == Victims.NOBODY) {
                idle.set(worker, true);
                ends.set(worker, Double.POSITIVE_INFINITY);
            } else {
                start(worker, owner, ends.firstTime());
            }
        }
    }

    /** Its load counts the job that it runs. */
    private boolean isRobbable(int worker) {
        return inboxes[worker].size() + 1 >= design.threshold();
    }

    private void start(int worker, int owner, double time) {
        TaskQueue inbox = inboxes[owner];
        int slot = inbox.takeFirst();
        double wait = time - inbox.stamp(slot) + (worker == owner ? 0 : design.stealCost());
        robbable.set(owner, isRobbable(owner));
        ends.set(worker, inbox.stamp(slot) + wait + inbox.work(slot));
        sink.accept(inbox.stamp(slot), wait, wait + inbox.work(slot));
    }
}
