package dev.skua.runtime.harness;

import dev.skua.runtime.core.Routine;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.policy.ProbeClock;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A worker's life under the paced probing of the papers: it tries to steal only on finishing a task and at the ticks of
 * a Poisson clock, asks one victim at a time, and nobody wakes it for another worker's tasks.
 */
final class PacedRoutine implements Routine, WorkerPort {
    /** The longest delay: in effect never, and short enough for differences of clock readings not to overflow. */
    private static final double FAR_NANOS = 1e18;

    private final Worker worker;
    private final int index;
    private final StealRules rules;
    private final Victims victims;
    private final Peer self;
    private final Transfers transfers;
    private final ArrivalSource source;
    private final Pacing pacing;
    private final SplittableRandom random;
    private final ProbeClock probes;
    private final IntUnaryOperator loadOf;
    private final int group;

    // Each tick is timed from the planned time of the one before, so that late wake-ups do not lower a rate.
    private double probeTick;
    private long pushAt;
    private long rebalanceAt;
    private boolean pushing;
    private int target;
    private int misses;

    private boolean started;

    /** Whether the probes of the present idle spell have been planned. */
    private boolean probing;

    PacedRoutine(Worker worker, ArrivalSource source, StealRules rules, List<Peer> peers, Pacing pacing) {
        this.worker = worker;
        this.source = source;
        this.rules = rules;
        this.pacing = pacing;
        index = worker.index;
        self = peers.get(index);
        victims = new Victims(rules, peers.size());
        random = new SplittableRandom(new SplittableRandom(pacing.seed() + pacing.replication()).nextLong() + index)
                .split();
        probes = new ProbeClock(pacing.seed(), pacing.replication(), 0, index);
        transfers = new Transfers(
                worker,
                rules,
                peers,
                () -> nanos(rules.transferDelay() * pacing.transferTime().applyAsDouble(random)));
        loadOf = transfers::load;
        group = victims.groupOf(index);
    }

    private long tick(double rate) {
        return nanos(rate == 0 ? Double.POSITIVE_INFINITY : random.nextExponential() / rate);
    }

    private long nanos(double units) {
        return (long) Math.min(units * pacing.unitNanos(), FAR_NANOS);
    }

    /** Serves a job and then those of its children that are still here, or else stolen children. */
    @Override
    public @Nullable Runnable next() {
        Runnable task = worker.takeFork();
        if (task == null && self.serving) {
            self.serving = false;
            afterService();
            task = worker.takeFork();
        }
        task = task != null ? task : worker.jobs.take();
        if (task != null) {
            self.serving = true;
            probing = false;
        }
        return task;
    }

    private void afterService() {
        attend();
        misses = 0;
        if (rules.triesAfterTask(worker.waiting()) && self.incoming.get() == null) {
            probe(victims.pickGroup(index, 0, random), random);
        }
    }

    @Override
    public @Nullable Runnable search() {
        start();
        transfers.takeInjected(index, Integer.MAX_VALUE);
        return next();
    }

    private void start() {
        if (!started) {
            started = true;
            source.release(this); // The first call waits for the run to start, and the clocks with it.
            rebalanceAt = System.nanoTime() + tick(rules.rebalanceRate());
        }
    }

    /** Waits for the next arrival or probe. */
    @Override
    public boolean sleep() {
        start();
        if (!probing) {
            probing = true;
            planProbe((double) pacing.elapsedNanos().getAsLong() / pacing.unitNanos());
        }
        long delay = attend();
        if (!worker.jobs.isEmpty() || !worker.forks.isEmpty()) {
            worker.pool.idle.wake(worker);
        } else if (worker.isIdle()) {
            long probeIn = nanos(probeTick) - pacing.elapsedNanos().getAsLong();
            if (probeIn >= delay || self.incoming.get() != null) {
                source.awaitArrival(delay);
            } else if (source.awaitTimer(probeIn)) {
                probe(target, probes.choicesAt(probeTick));
                planProbe(probeTick);
            }
        }
        return true;
    }

    private void planProbe(double from) {
        target = victims.pickGroup(index, misses, probes.choicesAt(from));
        probeTick = probes.tickAfter(from, target, rules.steals() ? rules.probeRate(group, target) : 0);
    }

    private void probe(int where, RandomGenerator choices) {
        int victim = victims.choose(index, where, loadOf, choices);
        boolean hit = exchange(victim, other -> rules.toSteal(transfers.load(other), waitingJobs()));
        misses = hit ? 0 : rules.afterMiss(misses);
    }

    private boolean exchange(int partner, IntUnaryOperator count) {
        if (partner == Victims.NOBODY) {
            transfers.miss();
            return false;
        }
        return transfers.exchange(partner, count.applyAsInt(partner));
    }

    private int partner() {
        return victims.draw(index, victims.pickGroup(index, Victims.NOT_A_STEAL, random), random);
    }

    @Override
    public void submit(Runnable job) {
        worker.jobs.push(job);
    }

    @Override
    public int waitingJobs() {
        return self.waitingJobs(worker);
    }

    @Override
    public long attend() {
        transfers.takeInjected(index, Integer.MAX_VALUE);
        long delay = Math.min(source.release(this), transfers.collect());
        return rules.pushRate() + rules.rebalanceRate() == 0 ? delay : Math.min(delay, share());
    }

    /** Pushes and rebalances when their clocks say so, and returns the nanoseconds until there is more to do. */
    private long share() {
        long now = System.nanoTime();
        while (now - rebalanceAt >= 0) {
            rebalanceAt += tick(rules.rebalanceRate());
            if (random.nextDouble() < pacing.rebalanceChance().applyAsDouble(transfers.load(index))) {
                exchange(partner(), other -> StealRules.evening(transfers.load(index), transfers.load(other)));
            }
        }
        while (rules.pushes(transfers.load(index)) && (!pushing || now - pushAt >= 0)) {
            if (pushing) {
                exchange(partner(), other -> transfers.isIdle(other) ? -1 : 0);
            }
            pushAt = (pushing ? pushAt : now) + tick(rules.pushRate());
            pushing = true;
        }
        pushing = rules.pushes(transfers.load(index));
        return Math.min(Math.min(rebalanceAt - now, pushing ? pushAt - now : ArrivalSource.NEVER), transfers.collect());
    }
}
