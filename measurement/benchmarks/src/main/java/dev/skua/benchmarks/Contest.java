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
 * A benchmark in which the pools share a JVM and take turns. A host's speed changes within seconds, so only
 * measurements taken close together can be compared.
 *
 * <p>A <em>round</em> is one measurement of one pool, usually a few milliseconds long. It yields one or more
 * <em>figures</em>, such as a time or a p99. A <em>turn</em> is one round for every pool, in a shuffled order, and each
 * JMH invocation runs one turn. {@link Scores} divides each pool's figure by Skua's of the same turn. JMH's own score,
 * the length of a turn, means nothing.
 *
 * <p>The heap has a fixed size and is pre-touched, which keeps page faults out of the figures.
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

    /** The shortest pause after a round: long enough for every pool's threads to have parked. */
    private static final long LEAST_REST_NANOS = 1_000_000;

    /**
     * The shortest round of {@link #race}. Linux often leaves two threads that have just woken on one core until it
     * next balances the load. Two threads with equal work took twice as long as one thread in a round of 2 ms, but only
     * 1.03 times as long in a round of 9 ms.
     */
    private static final long LEAST_ROUND_NANOS = 9_000_000;

    /** The pools to run beside Skua: {@code all}, or names joined by {@code +}. */
    @Param(ALL)
    public String pool = ALL;

    private final Map<String, Entrant> entrants = new HashMap<>();
    private final Random order = new Random(1);
    private int size;

    /** Work that {@link #race} times. It returns its answer, to be checked. */
    interface Work {
        long run(Entrant entrant) throws Exception;
    }

    /** A round that measures itself and returns its figures by name. Lower is better for every figure. */
    interface Round {
        Map<String, Double> play(Entrant entrant) throws Exception;
    }

    /** Reads the pool size from the JMH parameter {@code workers}, which each subclass declares with its own values. */
    @Setup
    public void readSize(BenchmarkParams parameters) {
        size = Integer.parseInt(parameters.getParam("workers"));
    }

    /**
     * Moves the pools to the old generation, where a long-lived pool would be. There the GC's write barrier costs most
     * and objects lie closest together.
     */
    @Setup(Level.Iteration)
    public void promote() {
        System.gc();
    }

    @TearDown
    public void stopPools() {
        entrants.values().forEach(entrant -> entrant.stop().run());
        entrants.clear();
    }

    /** Returns the pool of this name, which is started on first use. */
    Entrant entrant(String name, int workers) {
        return entrants.computeIfAbsent(name, absent -> Contenders.start(absent, workers, isElastic()));
    }

    /** Whether Skua's pool and the control are elastic. */
    boolean isElastic() {
        return false;
    }

    /**
     * Runs one turn that times the work on each pool. A round repeats the work until {@link #LEAST_ROUND_NANOS} have
     * passed and checks every answer. Its figure is the mean time of one repetition.
     */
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

    /**
     * Runs one round on each pool and passes the figures to {@link Scores}. A pause follows each round. If the
     * benchmark keeps the cores busy, the pause is longer by half the round's length, since a virtual host may freeze
     * cores that stay busy.
     */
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
