package dev.skua.planner.replay;

import dev.skua.experiment.events.EventTree;

/** The workers of one pool, each of which runs one job at a time. The pool decides which job that is. */
abstract class Workers {
    static final int NOBODY = -1;

    /** Gives a job to an idle worker, which begins it at the given time. */
    abstract void start(int worker, double time, double arrival, double size, int id);

    /** When the next job or stage ends; infinite if all workers are idle. */
    abstract double nextTime();

    /** Goes on to {@link #nextTime}, and returns the worker that is idle from then on, or {@link #NOBODY}. */
    abstract int advance();

    /** For jobs whose run times do not depend on one another. */
    static final class Independent extends Workers {
        private final EventTree ends;
        private final Pool.Sink sink;

        Independent(int count, Pool.Sink sink) {
            ends = new EventTree(count);
            this.sink = sink;
        }

        @Override
        void start(int worker, double time, double arrival, double size, int id) {
            ends.set(worker, time + size);
            sink.accept(arrival, time - arrival, time - arrival + size, size);
        }

        @Override
        double nextTime() {
            return ends.firstTime();
        }

        @Override
        int advance() {
            int worker = ends.first();
            ends.set(worker, Double.POSITIVE_INFINITY);
            return worker;
        }
    }
}
