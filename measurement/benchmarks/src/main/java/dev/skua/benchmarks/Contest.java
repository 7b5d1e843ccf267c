package dev.skua.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * A benchmark in which the pools share a JVM and take turns. A host's speed swings within seconds, so each invocation is
 * one <em>turn</em>: a round of a few milliseconds for every pool, in a shuffled order. {@link Scores} divides each
 * pool's figure by Skua's of the same turn. JMH's own score, the length of a turn, means nothing.
 *
 * <p>A fixed, touched heap keeps page faults out of the figures.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 3,
        jvmArgsPrepend = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 14, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public abstract class Contest {
    private static final String ALL = "all";

    /** Long enough for every pool's threads to have parked. */
    private static final long LEAST_REST_NANOS = 1_000_000;

    /**
     * Linux often leaves two threads that have just woken on one core until it next balances them. Two equal threads
     * measured twice the time of one in a round of 2 ms, and 1.03 times in one of 9 ms.
     */
    private static final long LEAST_ROUND_NANOS = 9_000_000;

    /** The pools to run beside Skua: {@code all}, or names joined by {@code +}. */
    @Param(ALL)
    public String pool = ALL;

    private final Map<String, Entrant> entrants = new HashMap<>();
    private final Random order = new Random(1);
    private int size;

    /** Work whose time is the figure. It returns its answer. */
    interface Work {
        long run(Entrant entrant) throws Exception;
    }

    /** Work that takes figures of its own, by name. Less is better in each. */
    interface Round {
        Map<String, Double> play(Entrant entrant) throws Exception;
    }

    /** Every subclass has the parameter {@code workers}, with values of its own. */
    @Setup
    public void readSize(BenchmarkParams parameters) {
        size = Integer.parseInt(parameters.getParam("workers"));
    }

    /** A long-lived pool is in the old generation, where the write barrier is dearest and objects lie closest together. */
    @Setup(Level.Iteration)
    public void promote() {
        System.gc();
    }

    @TearDown
    public void stopPools() {
        entrants.values().forEach(entrant -> entrant.stop().run());
        entrants.clear();
    }

    /** The running pool of this name. */
    Entrant entrant(String name, int workers) {
        return entrants.computeIfAbsent(name, absent -> Contenders.start(absent, workers, isElastic()));
    }

    /** Whether Skua's pool and the control are elastic. */
    boolean isElastic() {
        return false;
    }

    /** Plays one turn of timed work, which each round repeats until it is long enough, and checks each answer. */
    final void race(List<String> names, long answer, Work work) throws Exception {
        turn(names, entrant -> {
            long start = System.nanoTime();
            long nanos = 0;
            int runs = 0;
            for (; nanos < LEAST_ROUND_NANOS; nanos = System.nanoTime() - start) {
                Answer.check(answer, work.run(entrant));
                runs++;
            }
            return Map.of(Scores.TIME, nanos / 1e3 / runs);
        });
    }

    /** Each round is followed by a rest of half its length, since a virtual host may freeze cores that stay busy. */
    final void turn(List<String> names, Round round) throws Exception {
        List<String> playing =
                new ArrayList<>(names.stream().filter(this::plays).toList());
        Collections.shuffle(playing, order);
        Map<String, Map<String, Double>> figures = new HashMap<>();
        for (String name : playing) {
            Entrant entrant = entrant(name, size);
            long start = System.nanoTime();
            figures.put(name, round.play(entrant));
            long end = System.nanoTime();
            long restEnd = end + LEAST_REST_NANOS + (keepsCoresBusy() ? (end - start) / 2 : 0);
            for (long now = end; now < restEnd; now = System.nanoTime()) {
                LockSupport.parkNanos(restEnd - now);
            }
        }
        Scores.add(figures);
    }

    boolean keepsCoresBusy() {
        return true;
    }

    private boolean plays(String name) {
        boolean chosen =
                pool.equals(ALL) || name.equals(Contenders.SKUA) || ("+" + pool + "+").contains("+" + name + "+");
        return chosen && Contenders.isAvailable(name);
    }
}
