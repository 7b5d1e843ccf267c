package dev.skua.models;

import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.models.Transitions.Cause;
import dev.skua.models.numerics.PhaseType;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/** The transitions of one worker, read off the scenario's rules. Queues are cut off at a greatest number of jobs. */
final class WorkerDynamics {
    /**
     * The finite rate that stands in for eager probing. A mean differs from its value at an infinite rate by about
     * {@code 1 / (rate * share of idle workers)}.
     */
    private static final double EAGER_RATE = 1e8;

    /**
     * The rate at which an eager worker probes other groups: much faster than service, and much slower than it probes
     * its own group.
     */
    private static final double EAGER_RATE_ABROAD = 1e5;

    private static final double EAGER_RATE_AT_HOME = 1e10;

    private static final int MOST_STATES = 1 << 20;

    private interface Outcome {
        void accept(WorkerState state, double chance);
    }

    final JobProcess job;

    /**
     * The states of each group: the idle ones first, then by load, and last those that await a transfer. The solver is
     * fastest in this order.
     */
    final List<List<WorkerState>> states = new ArrayList<>();

    private final QueueingSystem system;
    private final StealRules rules;
    private final int maxJobs;
    private final int groups;
    private final GapProcess gaps;
    private final List<PhaseType.Stage> transit;

    /** Whether idle workers watch every group at once, their own first, and so have no target. */
    private final boolean takesFromNearest;

    WorkerDynamics(Stages stages, int maxJobs) {
        this.maxJobs = maxJobs;
        system = stages.system();
        rules = system.rules();
        groups = rules.groups().size();
        job = new JobProcess(stages);
        gaps = new GapProcess(stages);
        transit = stages.transfer().stages().stages();
        takesFromNearest = groups > 1 && system.takesFromNearest();
        if (rules.movesChildren() && (rules.lowWater() > 0 || rules.transferDelay() > 0 || rules.rebalanceRate() > 0)) {
            throw NoAnswerException.unsupported(ModelDoubt.Plain.CHILD_STEALING_VARIANT);
        }
        int mostMoved = Math.max(Math.max(1, rules.toSteal(maxJobs)), rules.rebalanceRate() > 0 ? maxJobs / 2 : 0);
        int mostInFlight = rules.transferDelay() > 0 ? mostMoved : 0;
        if ((double) groups * maxJobs * job.phases() * gaps.phases() * (1.0 + (double) mostInFlight * transit.size())
                > MOST_STATES) {
            throw tooLarge();
        }
        for (int group = 0; group < groups; group++) {
            states.add(listStates(group, mostInFlight));
        }
    }

    NoAnswerException tooLarge() {
        Workload workload = system.workload();
        Map<Key<?>, Boolean> causes = new LinkedHashMap<>();
        causes.put(Keys.CAPACITY, maxJobs == rules.capacity());
        causes.put(Keys.THRESHOLD, 8L * rules.threshold() > maxJobs);
        causes.put(Keys.LOW_WATER, 8L * rules.lowWater() > maxJobs);
        causes.put(Keys.BATCH, workload.batch() > 1);
        causes.put(Keys.INITIAL_LOAD, 4L * workload.initialLoad() > maxJobs);
        causes.put(Keys.LOAD, !causes.containsValue(true));
        causes.put(workload.children().mean() > 0 ? Keys.CHILDREN : Keys.SERVICE, job.phases() > 1);
        causes.put(Keys.GAPS, gaps.phases() > 1);
        causes.put(Keys.TRANSFER_DELAY, rules.transferDelay() > 0);
        causes.put(Keys.REBALANCE_RATE, rules.rebalanceRate() > 0);
        causes.put(Keys.NODES, groups > 2);
        causes.values().removeIf(isCause -> !isCause);
        return NoAnswerException.tooLarge(new ModelDoubt.ModelTooLarge(
                maxJobs, causes.keySet().stream().map(Key::name).toList()));
    }

    private List<WorkerState> listStates(int group, int mostInFlight) {
        Set<WorkerState> all = new LinkedHashSet<>();
        for (int flight = 0; flight <= mostInFlight; flight++) {
            for (int stage = 0; stage < (flight == 0 ? 1 : transit.size()); stage++) {
                listStates(WorkerState.empty(group).withFlight(flight, stage), all);
            }
        }
        return List.copyOf(all);
    }

    private void listStates(WorkerState base, Set<WorkerState> all) {
        for (int load = 0; load + base.flight() <= maxJobs; load++) {
            for (int gap = 0; gap < gapPhases(base.group()); gap++) {
                for (int misses = 0; load == 0 && misses <= (groups > 1 ? rules.escalate() : 0); misses++) {
                    start(base.withGap(gap), 0, misses, (state, chance) -> all.add(state));
                }
                for (int phase = 0; load > 0 && phase < job.phases(); phase++) {
                    all.add(base.withGap(gap).with(load, phase));
                }
            }
        }
    }

    private int gapPhases(int group) {
        return system.sites().get(group).load() > 0 ? gaps.phases() : 1;
    }

    /** The rate above which a state counts as left instantly, as under eager probing. */
    double instantRate() {
        return Math.max(2e4, 100 * job.fastestRate() * system.topSpeed());
    }

    /** The load as a thief counts it. If children are stolen, that is the task in service plus the waiting children. */
    int stealableLoad(WorkerState state) {
        return rules.movesChildren() && state.load() > 0 ? 1 + job.waitingChildren(state.phase()) : state.load();
    }

    /** The states, with their chances, of a worker that starts out with this many jobs. */
    Map<WorkerState, Double> startingWith(int group, int load) {
        Map<WorkerState, Double> chances = new HashMap<>();
        for (int gap = 0; gap < gapPhases(group); gap++) {
            double share = gapPhases(group) == 1 ? 1 : gaps.share(gap);
            start(
                    WorkerState.empty(group).withGap(gap),
                    load,
                    0,
                    (state, chance) -> chances.put(state, share * chance));
        }
        return chances;
    }

    void transitions(WorkerState from, Transitions sink) {
        Workload workload = system.workload();
        double arrivals = workload.arrivalRate(system.sites().get(from.group()).load());
        for (GapProcess.Step step : gaps.steps(from.gap())) {
            arrive(from, step.phase(), step.arrives() ? workload.batch() : 0, arrivals * step.rate(), sink);
        }
        if (from.load() > 0) {
            arrive(from, from.gap(), 1, workload.spawnRate(from.load()), sink);
            serve(from, sink);
        } else if (from.flight() == 0) {
            probe(from, sink);
        }
        if (from.flight() > 0) {
            travel(from, sink);
        }
        double rebalancing = rules.rebalanceRate() * system.rebalanceByLoad().chance(from.load());
        for (int target = 0; target < groups; target++) {
            double pick = rules.pick(from.group(), target);
            if (!takesFromNearest && rules.pushes(stealableLoad(from))) {
                share(from, target, pick * finite(rules.pushRate()), other -> other.jobs() == 0 ? -1 : 0, sink);
            }
            share(from, target, pick * rebalancing, other -> StealRules.evening(from.load(), other.load()), sink);
        }
    }

    private double finite(double rate) {
        return Double.isInfinite(rate) ? EAGER_RATE * system.topSpeed() : rate;
    }

    private void probe(WorkerState from, Transitions sink) {
        if (takesFromNearest) {
            for (int target = 0; target < groups; target++) {
                double rate = target == from.group()
                        ? EAGER_RATE_AT_HOME
                        : EAGER_RATE_ABROAD * rules.groups().get(target).share();
                steal(from, 0, target, rate * system.topSpeed(), Cause.OTHER, sink);
            }
        } else if (rules.probesWhileIdle(from.group())) {
            steal(from, 0, from.target(), finite(rules.probeRate(from.group(), from.target())), Cause.OTHER, sink);
        }
    }

    private void arrive(WorkerState from, int gap, int jobs, double rate, Transitions sink) {
        int accepted = Math.min(jobs, maxJobs - from.jobs());
        if (accepted > 0 && rate > 0) {
            add(from.withGap(gap), accepted, (to, chance) -> sink.solo(from, to, rate * chance, Cause.ARRIVAL));
        } else if (gap != from.gap() && rate > 0) {
            sink.solo(from, from.withGap(gap), rate, Cause.OTHER);
        }
    }

    private void travel(WorkerState from, Transitions sink) {
        PhaseType.Stage stage = transit.get(from.transit());
        double rate = stage.rate() / rules.transferDelay();
        if (stage.isLast()) {
            add(from.withFlight(0, 0), from.flight(), (to, chance) -> sink.solo(from, to, rate * chance, Cause.OTHER));
        } else {
            sink.solo(from, from.withFlight(from.flight(), from.transit() + 1), rate, Cause.OTHER);
        }
    }

    private void serve(WorkerState from, Transitions sink) {
        int group = from.group();
        int left = from.load() - 1;
        double rate = job.rate(from.phase()) * system.sites().get(group).speed();
        List<JobProcess.Next> next = job.after(from.phase());
        if (!next.isEmpty()) {
            next.forEach(
                    step -> sink.solo(from, from.with(from.load(), step.phase()), rate * step.chance(), Cause.OTHER));
        } else if (from.flight() == 0 && !takesFromNearest && rules.triesAfterTask(left)) {
            for (int target = 0; target < groups; target++) {
                steal(from, left, target, rate * rules.pick(group, target, 0), Cause.SERVICE_END, sink);
            }
        } else {
            start(from, left, 0, (to, chance) -> sink.solo(from, to, rate * chance, Cause.SERVICE_END));
        }
    }

    /** A try by a worker with nothing in service and {@code left} jobs waiting. */
    private void steal(WorkerState from, int left, int target, double rate, Cause cause, Transitions sink) {
        if (rate == 0) {
            return;
        }
        Transitions.Try attempt = sink.attempt(from, target, cause, true);
        int misses = rules.afterMiss(from.misses());
        start(from, left, misses, (to, chance) -> attempt.findsNobody(to, rate * chance));
        for (WorkerState victim : states.get(target)) {
            int wanted = rules.toSteal(stealableLoad(victim));
            int stolen = rules.movesChildren() ? wanted : Math.min(wanted, maxJobs - left);
            WorkerState robbed = without(victim, stolen);
            Outcome outcome = (to, chance) -> attempt.meets(to, victim, robbed, stolen, rate * chance);
            if (stolen == 0) {
                start(from, left, misses, outcome);
            } else {
                startWithStolen(from, left, stolen, outcome);
            }
        }
    }

    /** A try to push or rebalance, in which {@code wanted} says how many tasks should come from the partner. */
    private void share(WorkerState from, int target, double rate, ToIntFunction<WorkerState> wanted, Transitions sink) {
        if (rate == 0) {
            return;
        }
        Transitions.Try attempt = sink.attempt(from, target, Cause.OTHER, false);
        attempt.findsNobody(from, rate);
        for (WorkerState other : states.get(target)) {
            int moved = wanted.applyAsInt(other);
            if (moved > 0 && from.flight() == 0) {
                receive(
                        from,
                        moved,
                        (to, chance) -> attempt.meets(to, other, without(other, moved), moved, rate * chance));
            } else if (moved < 0 && other.flight() == 0) {
                receive(
                        other,
                        -moved,
                        (otherTo, chance) ->
                                attempt.meets(without(from, -moved), other, otherTo, moved, rate * chance));
            }
        }
    }

    private WorkerState without(WorkerState giver, int tasks) {
        if (tasks == 0) {
            return giver;
        }
        return rules.movesChildren()
                ? giver.with(giver.load(), job.withoutChildren(giver.phase(), tasks))
                : giver.with(giver.load() - tasks, giver.phase());
    }

    private void receive(WorkerState taker, int tasks, Outcome outcome) {
        if (taker.load() == 0) {
            startWithStolen(taker, 0, tasks, outcome);
        } else if (rules.transferDelay() > 0) {
            outcome.accept(taker.withFlight(tasks, 0), 1);
        } else {
            add(taker, tasks, outcome);
        }
    }

    private void startWithStolen(WorkerState thief, int left, int stolen, Outcome outcome) {
        if (rules.movesChildren()) {
            job.startChildren(stolen).forEach(first -> outcome.accept(thief.with(1, first.phase()), first.chance()));
        } else if (rules.transferDelay() > 0) {
            start(thief.withFlight(stolen, 0), left, 0, outcome);
        } else {
            start(thief, left + stolen, 0, outcome);
        }
    }

    private void add(WorkerState to, int jobs, Outcome outcome) {
        if (to.load() == 0) {
            start(to, jobs, 0, outcome);
        } else {
            outcome.accept(to.with(to.load() + jobs, to.phase()), 1);
        }
    }

    /**
     * Gives {@code outcome} the states in which a worker with nothing in service starts its next job or, if
     * {@code load} is 0, its next probe.
     */
    private void start(WorkerState worker, int load, int misses, Outcome outcome) {
        if (load > 0) {
            job.start().forEach(first -> outcome.accept(worker.with(load, first.phase()), first.chance()));
        } else if (worker.flight() > 0 || takesFromNearest || !rules.probesWhileIdle(worker.group())) {
            outcome.accept(worker.idle(0, 0), 1);
        } else {
            for (int target = 0; target < groups; target++) {
                double pick = rules.pick(worker.group(), target, misses);
                if (pick > 0) {
                    outcome.accept(worker.idle(target, misses), pick);
                }
            }
        }
    }
}
