package dev.skua.runtime.programs;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A random program of the kind that a service runs: bursts of jobs that are far wider than the cap on spares, from
 * several outside threads and from jobs, with timers and {@code CompletableFuture}s. It uses nothing but an executor, so
 * it also runs on the JDK's pools.
 *
 * <p>The bursts of one phase are submitted at the same time, each by a thread of its own. The next phase begins when
 * they have all been submitted. A burst waits only for itself or for one of an earlier phase, so there is no cycle.
 *
 * @param announces whether the jobs tell the pool of their waits
 */
record Service(List<List<Burst>> phases, boolean announces) {
    enum Shape {
        /** Jobs that compute for a moment. */
        WORK,
        /** Timers that do the same. They are due before the next phase begins. */
        TIMERS,
        /** Jobs that each wait for an earlier burst. */
        WAITERS,
        /** Timers that do. */
        WAITING_TIMERS,
        /** Jobs that each submit the next, and then wait for an earlier burst. */
        RELAY,
        /** Jobs that each wait for the one before. */
        CHAIN,
        /** Jobs that each wait until all have started. */
        BARRIER,
        /** Trees of jobs that wait for their children. */
        TREES,
        /** Jobs that each sleep, and then wait for a chain of stages. */
        REQUESTS,
        /** Jobs that each set a timer and wait for it. */
        RETRIES,
        /** Chains of asynchronous stages, which never wait. */
        STAGES
    }

    enum Wait {
        LATCH,
        JOIN,
        TIMED_JOIN,
        GET,
        TIMED_GET
    }

    /**
     * @param depth of each tree, or the length of each chain of stages
     * @param awaited the earlier burst that the jobs wait for, if they do
     * @param fromJob whether a job submits the burst, and not an outside thread
     */
    record Burst(int id, Shape shape, int width, int depth, Wait waits, Burst awaited, boolean fromJob) {
        boolean submitsFromInside() {
            return fromJob
                    || EnumSet.of(Shape.RELAY, Shape.TREES, Shape.REQUESTS, Shape.RETRIES, Shape.STAGES)
                            .contains(shape);
        }

        /** Whether all its jobs end once they have started, without the help of a job that is submitted later. */
        boolean needsNoLaterJob() {
            return switch (shape) {
                case WORK, TIMERS, CHAIN -> true;
                case WAITERS, WAITING_TIMERS -> awaited.needsNoLaterJob();
                case BARRIER, RELAY, TREES, REQUESTS, RETRIES, STAGES -> false;
            };
        }

        /** Whether a few threads are enough for it, if the pool runs its jobs in a good order. */
        boolean needsFewThreads() {
            return switch (shape) {
                case TREES, STAGES -> true;
                case RELAY -> awaited.needsNoLaterJob();
                default -> needsNoLaterJob();
            };
        }

        @Override
        public String toString() {
            return "%d %s x%d depth %d by %s%s%s"
                    .formatted(
                            id,
                            shape,
                            width,
                            depth,
                            waits,
                            awaited == null ? "" : " for " + awaited.id,
                            fromJob ? " from a job" : "");
        }
    }

    private static final int WIDEST = 2048;

    static Service generate(SplittableRandom random) {
        boolean isFromOutside = random.nextInt(3) == 0;
        List<List<Burst>> phases = new ArrayList<>();
        List<Burst> earlier = new ArrayList<>();
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            List<Burst> phase = new ArrayList<>();
            int threads = 1 + random.nextInt(3);
            while (phase.size() < threads) {
                Burst burst = burst(random, earlier.size() + phase.size(), earlier, !isFromOutside);
                // Whether a fixed pool gets past a barrier would depend on how the threads' submissions interleave.
                boolean isRacy = burst.shape == Shape.BARRIER && threads > 1;
                if (!isRacy && !(isFromOutside && burst.submitsFromInside())) {
                    phase.add(burst);
                }
            }
            phases.add(phase);
            earlier.addAll(phase);
        }
        return new Service(phases, random.nextBoolean());
    }

    private static Burst burst(SplittableRandom random, int id, List<Burst> earlier, boolean mayBeFromJob) {
        Shape shape = pick(random, List.of(Shape.values()));
        shape = !earlier.isEmpty() && random.nextInt(4) == 0 ? Shape.WAITERS : shape;
        boolean waitsForEarlier = shape == Shape.WAITERS || shape == Shape.WAITING_TIMERS || shape == Shape.RELAY;
        if (waitsForEarlier && earlier.isEmpty()) {
            return burst(random, id, earlier, mayBeFromJob);
        }
        int depth =
                shape == Shape.TREES || shape == Shape.STAGES || shape == Shape.REQUESTS ? 1 + random.nextInt(9) : 0;
        int widest =
                switch (shape) {
                    case TREES -> WIDEST >> depth;
                    case RELAY, REQUESTS -> 600;
                    case BARRIER -> random.nextInt(4) == 0 ? 400 : 4;
                    default -> WIDEST;
                };
        return new Burst(
                id,
                shape,
                1 + random.nextInt(random.nextBoolean() ? widest : Math.min(8, widest)),
                depth,
                pick(random, List.of(Wait.values())),
                waitsForEarlier ? pick(random, earlier) : null,
                mayBeFromJob && random.nextBoolean());
    }

    private static <T> T pick(SplittableRandom random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    List<Burst> bursts() {
        return phases.stream().flatMap(List::stream).toList();
    }

    boolean isFromOutside() {
        return bursts().stream().noneMatch(Burst::submitsFromInside);
    }

    /** Whether its jobs wait only for their own children and for earlier jobs that need no later one. */
    boolean needsFewThreads() {
        return bursts().stream().allMatch(Burst::needsFewThreads);
    }

    /** The most jobs that might have to be blocked at once, apart from a few for each level of a tree. */
    int mostBlocked() {
        return bursts().stream()
                .filter(burst -> !burst.needsFewThreads())
                .mapToInt(Burst::width)
                .sum();
    }
}
