package dev.skua.workloads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What each job of a recording does, as a sequence of stages. Jobs are known by their ids, which count from 0. A job may
 * start another, which runs on another pool's thread and has a higher id. A <em>limit</em> is something of which there are
 * only so many, such as connections or the threads of that other pool; limits are numbered from 0 too.
 */
public final class Stages {
    public enum Kind {
        /** Needs so much time on a core, and shares the cores equally with the other jobs that compute. */
        COMPUTE,
        /** Waits for so long, for something that has no limit. */
        WAIT,
        /** Waits in line for one unit of a limit, and takes it. */
        ACQUIRE,
        /** Gives back one unit of a limit. */
        RELEASE,
        /** Starts another job, and goes on. */
        FORK,
        /** Waits until a job that it has started has ended. */
        JOIN
    }

    /** Takes the jobs in the order of their ids. */
    public static final class Builder {
        private final IntStream.Builder firsts = IntStream.builder().add(0);
        private final List<Kind> kinds = new ArrayList<>();
        private final DoubleStream.Builder values = DoubleStream.builder();

        /** Adds a stage that computes or waits to the present job, unless it takes no time. */
        public Builder add(Kind kind, double seconds) {
            return seconds > 0 ? put(kind, seconds) : this;
        }

        /** Adds a stage of another kind, with the number of its limit or the id of its job. */
        public Builder addFor(Kind kind, int target) {
            return put(kind, target);
        }

        private Builder put(Kind kind, double value) {
            kinds.add(kind);
            values.add(value);
            return this;
        }

        public void endJob() {
            firsts.add(kinds.size());
        }

        public Stages build() {
            return new Stages(this);
        }
    }

    /**
     * The stages of all jobs are numbered consecutively. This holds each job's first stage, and then the total count.
     */
    private final int[] firsts;

    private final Kind[] kinds;
    private final double[] values;

    private Stages(Builder builder) {
        firsts = builder.firsts.build().toArray();
        kinds = builder.kinds.toArray(Kind[]::new);
        values = builder.values.build().toArray();
    }

    public int jobs() {
        return firsts.length - 1;
    }

    public int first(int id) {
        return firsts[id];
    }

    /** The number after that of the job's last stage. */
    public int end(int id) {
        return firsts[id + 1];
    }

    public Kind kind(int stage) {
        return kinds[stage];
    }

    public double seconds(int stage) {
        return kinds[stage] == Kind.COMPUTE || kinds[stage] == Kind.WAIT ? values[stage] : 0;
    }

    public int target(int stage) {
        return (int) values[stage];
    }

    /** The time of the job's own stages. */
    public double ownTime(int id) {
        double time = 0;
        for (int stage = first(id); stage < end(id); stage++) {
            time += seconds(stage);
        }
        return time;
    }

    /** The same stages, with each job's own time replaced by so much computing and waiting, spread evenly over it. */
    public Stages divided(double[] cpuTimes, double[] waits) {
        Builder divided = new Builder();
        for (int id = 0; id < jobs(); id++) {
            double own = ownTime(id);
            for (int stage = first(id); stage < end(id); stage++) {
                if (seconds(stage) > 0) {
                    double share = seconds(stage) / own;
                    divided.add(Kind.COMPUTE, share * cpuTimes[id]).add(Kind.WAIT, share * waits[id]);
                } else {
                    divided.addFor(kinds[stage], target(stage));
                }
            }
            divided.endJob();
        }
        return divided.build();
    }

    /**
     * What the jobs take if none waits for a core or a limit, by their ids.
     *
     * @param sizes from a job's start to its end
     * @param cpuTimes of a job and all that it starts
     * @param holdTimes for each limit, how long those hold it
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Needs(double[] sizes, double[] cpuTimes, double[][] holdTimes) {}

    /**
     * Computes the jobs' {@link Needs}. A hold time is summed as releases less acquisitions, because one job may
     * acquire a unit and a job that it forks may release it.
     */
    public Needs needs(int limits) {
        Needs needs = new Needs(new double[jobs()], new double[jobs()], new double[limits][jobs()]);
        double[] forkedAt = new double[jobs()];
        int[][] released = new int[limits][jobs()];
        for (int id = jobs() - 1; id >= 0; id--) {
            double time = 0;
            for (int stage = first(id); stage < end(id); stage++) {
                int target = target(stage);
                time += seconds(stage);
                switch (kinds[stage]) {
                    case COMPUTE -> needs.cpuTimes[id] += seconds(stage);
                    case WAIT -> {}
                    case ACQUIRE, RELEASE -> {
                        int sign = kinds[stage] == Kind.RELEASE ? 1 : -1;
                        needs.holdTimes[target][id] += sign * time;
                        released[target][id] += sign;
                    }
                    case FORK -> {
                        forkedAt[target] = time;
                        needs.cpuTimes[id] += needs.cpuTimes[target];
                        for (int limit = 0; limit < limits; limit++) {
                            needs.holdTimes[limit][id] +=
                                    needs.holdTimes[limit][target] + released[limit][target] * time;
                            released[limit][id] += released[limit][target];
                        }
                    }
                    case JOIN -> time = Math.max(time, forkedAt[target] + needs.sizes[target]);
                }
            }
            needs.sizes[id] = time;
        }
        return needs;
    }

    /** The most units of a limit that any job holds at once, together with a job that it waits for. */
    public int mostAtOnce(int limit) {
        int[] most = new int[jobs()];
        for (int id = jobs() - 1; id >= 0; id--) {
            int held = 0;
            for (int stage = first(id); stage < end(id); stage++) {
                boolean isOfLimit = target(stage) == limit;
                held += kinds[stage] == Kind.ACQUIRE && isOfLimit
                        ? 1
                        : kinds[stage] == Kind.RELEASE && isOfLimit ? -1 : 0;
                most[id] = Math.max(most[id], held + (kinds[stage] == Kind.JOIN ? most[target(stage)] : 0));
            }
        }
        return Arrays.stream(most).max().orElse(0);
    }

    /** Jobs of one stage each. */
    public static Stages of(Kind kind, double[] seconds) {
        Builder stages = new Builder();
        Arrays.stream(seconds).forEach(time -> stages.add(kind, time).endJob());
        return stages.build();
    }
}
