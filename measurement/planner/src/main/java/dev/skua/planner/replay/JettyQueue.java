package dev.skua.planner.replay;

import dev.skua.experiment.events.TaskQueue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * Jetty's QueuedThreadPool. It has one queue, and a few reserved threads that wait outside it. A job that finds a reserved
 * thread starts at once, ahead of all that are queued, and its thread is reserved again afterwards if there is room. A job
 * that finds none is queued, behind a request for a thread to become a reserved one. So under load the order is unfair, and
 * threads idle while jobs wait.
 */
final class JettyQueue extends EventPool {
    /** The id of a request for a reserved thread in the queue. */
    private static final int REQUEST = -1;

    private final Design design;
    private final int mostReserved;
    private final int mostRequests;
    private final TaskQueue queue = new TaskQueue();
    private final Deque<Integer> idle = new ArrayDeque<>();
    private final Deque<Integer> reserved = new ArrayDeque<>();
    private final boolean[] wasReserved;
    private int requests;

    JettyQueue(Design design, JettyThreads threads, int maxThreads, Workers workers) {
        super(workers);
        this.design = design;
        mostReserved = threads.reserved(maxThreads);
        mostRequests = threads.server().boundsReserveRequests() || mostReserved == 0 ? mostReserved : Integer.MAX_VALUE;
        wasReserved = new boolean[design.forJobs(maxThreads)];
        IntStream.range(0, wasReserved.length).forEach(idle::push);
    }

    @Override
    void arrive(double arrival, double size, int id) {
        double woken = arrival + design.wakeCost();
        if (!reserved.isEmpty()) {
            int worker = reserved.pop();
            wasReserved[worker] = true;
            start(worker, woken, arrival, size, id);
            return;
        }
        if (requests < mostRequests) {
            requests++;
            queue.add(arrival, 0, REQUEST);
        }
        queue.add(arrival, size, id);
        while (queue.size() > 0 && !idle.isEmpty()) {
            serveQueue(idle.pop(), woken);
        }
    }

    @Override
    void release(int worker, double time) {
        if (wasReserved[worker] && reserved.size() < mostReserved) {
            reserved.push(worker);
        } else {
            serveQueue(worker, time);
        }
    }

    private void serveQueue(int worker, double time) {
        wasReserved[worker] = false;
        while (queue.size() > 0) {
            int slot = queue.takeFirst();
            if (queue.tag(slot) != REQUEST) {
                start(worker, time + design.stealCost(), queue.stamp(slot), queue.work(slot), (int) queue.tag(slot));
                return;
            }
            requests--;
            if (reserved.size() < mostReserved) {
                reserved.push(worker);
                return;
            }
        }
        idle.push(worker);
    }
}
