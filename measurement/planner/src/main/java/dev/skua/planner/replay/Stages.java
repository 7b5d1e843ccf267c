package dev.skua.planner.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What each job of a trace does, as a sequence of stages. Jobs are known by their ids, which count from 0. */
public final class Stages {
    public enum Kind {
        /** Needs so much time on a core, and shares the cores equally with the other jobs that compute. */
        COMPUTE,
        /** Waits for so long, for something that has no limit. */
        WAIT
    }

    /** Takes the jobs in the order of their ids. */
    public static final class Builder {
        private final IntStream.Builder firsts = IntStream.builder().add(0);
        private final List<Kind> kinds = new ArrayList<>();
        private final DoubleStream.Builder seconds = DoubleStream.builder();

        /** Adds a stage to the present job, unless it takes no time. */
        public Builder add(Kind kind, double length) {
            if (length > 0) {
                kinds.add(kind);
                seconds.add(length);
            }
            return this;
        }

        public void endJob() {
            firsts.add(kinds.size());
        }

        public Stages build() {
            return new Stages(this);
        }
    }

    /** The stages of all jobs are numbered in one row. This has the first of each job, and the end of the row. */
    private final int[] firsts;

    private final Kind[] kinds;
    private final double[] seconds;

    private Stages(Builder builder) {
        firsts = builder.firsts.build().toArray();
        kinds = builder.kinds.toArray(Kind[]::new);
        seconds = builder.seconds.build().toArray();
    }

    int first(int id) {
        return firsts[id];
    }

    /** The number after that of the job's last stage. */
    int end(int id) {
        return firsts[id + 1];
    }

    Kind kind(int stage) {
        return kinds[stage];
    }

    double seconds(int stage) {
        return seconds[stage];
    }

    /** The job's run time with a core to itself. */
    public double size(int id) {
        double size = 0;
        for (int stage = first(id); stage < end(id); stage++) {
            size += seconds[stage];
        }
        return size;
    }

    /** The time that the job needs on a core. */
    public double cpuTime(int id) {
        double time = 0;
        for (int stage = first(id); stage < end(id); stage++) {
            time += kinds[stage] == Kind.COMPUTE ? seconds[stage] : 0;
        }
        return time;
    }
}
