package dev.skua.models;

import dev.skua.experiment.QueueingSystem;
import dev.skua.models.Transitions.Cause;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/** The transitions of one worker, read off the scenario's rules. Queues are cut off at a greatest number of jobs. */
final class WorkerDynamics {
    /** Stands in for eager probing. A mean differs from the limit by about its inverse over the share of idle workers. */
    private static final double EAGER_RATE = 1e8;

    private static final int MOST_STATES = 1 << 20;

    private interface Outcome {
        void accept(WorkerState state, double chance);
    }

    final JobProcess job;

    /** For each group: the idle states first and then by load, and those that await a transfer last. The solver is fastest so. */
    final List<List<WorkerState>> states = new ArrayList<>();

    private final QueueingSystem system;
    private final StealRules rules;
    private final int maxJobs;
    private final int groups;

    WorkerDynamics(QueueingSystem system, int maxJobs) {
        this.system = system;
        this.maxJobs = maxJobs;
        rules = system.rules();
        groups = rules.groups().size();
        job = new JobProcess(system.workload());
        if (rules.movesChildren() && (rules.lowWater() > 0 || rules.transferDelay() > 0 || rules.rebalanceRate() > 0)) {
            throw NoAnswerException.unsupported(
                    "child stealing has no model with low-water, transfer-delay or rebalancing");
        }
        int mostMoved = Math.max(Math.max(1, rules.loot(maxJobs)), rules.rebalanceRate() > 0 ? maxJobs / 2 : 0);
        int mostInFlight = rules.transferDelay() > 0 ? mostMoved : 0;
        if ((double) groups * maxJobs * job.phases() * (mostInFlight + 1) > MOST_STATES) {
            throw tooLarge();
        }
        for (int group = 0; group < groups; group++) {
            states.add(listStates(group, mostInFlight));
        }
    }

    NoAnswerException tooLarge() {
        return NoAnswerException.unsupported(
                "with queues of up to " + maxJobs + " jobs, the model has more states than the solver can hold");
    }

    private List<WorkerState> listStates(int group, int mostInFlight) {
        Set<WorkerState> all = new LinkedHashSet<>();
        for (int flight = 0; flight <= mostInFlight; flight++) {
            for (int misses = 0; misses <= (groups > 1 ? rules.escalate() : 0); misses++) {
                start(group, 0, flight, misses, (state, chance) -> all.add(state));
            }
            for (int load = 1; load + flight <= maxJobs; load++) {
                for (int phase = 0; phase < job.phases(); phase++) {
                    all.add(new WorkerState(group, load, phase, flight, 0, 0));
                }
            }
        }
        return List.copyOf(all);
    }

    /** The load as a thief counts it. */
    int stealableLoad(WorkerState state) {
        return rules.movesChildren() && state.load() > 0 ? 1 + job.waitingChildren(state.phase()) : state.load();
    }

    /** The states, with their chances, of a worker that starts out with this many jobs. */
    Map<WorkerState, Double> startingWith(int group, int load) {
        Map<WorkerState, Double> chances = new HashMap<>();
        start(group, load, 0, 0, chances::put);
        return chances;
    }

    void transitions(WorkerState from, Transitions sink) {
        Workload workload = system.workload();
        arrive(
                from,
                workload.batch(),
                workload.arrivalRate(system.sites().get(from.group()).load()),
                sink);
        if (from.load() > 0) {
            arrive(from, 1, workload.spawnRate(), sink);
            serve(from, sink);
        } else if (from.flight() == 0 && rules.probesWhileIdle(from.group())) {
            double rate = Math.min(rules.probeRate(from.group(), from.target()), EAGER_RATE);
            steal(from, 0, from.target(), rate, Cause.OTHER, sink);
        }
        if (from.flight() > 0) {
            add(
                    from,
                    from.flight(),
                    0,
                    (to, chance) -> sink.solo(from, to, chance / rules.transferDelay(), Cause.OTHER));
        }
        for (int target = 0; target < groups; target++) {
            double pick = rules.pick(from.group(), target);
            if (rules.pushes(stealableLoad(from))) {
                share(
                        from,
                        target,
                        pick * Math.min(rules.pushRate(), EAGER_RATE),
                        other -> other.jobs() == 0 ? -1 : 0,
                        sink);
            }
            share(
                    from,
                    target,
                    pick * rules.rebalanceRate(),
                    other -> StealRules.evening(from.load(), other.load()),
                    sink);
        }
    }

    private void arrive(WorkerState from, int jobs, double rate, Transitions sink) {
        int accepted = Math.min(jobs, maxJobs - from.jobs());
        if (accepted > 0 && rate > 0) {
            add(from, accepted, from.flight(), (to, chance) -> sink.solo(from, to, rate * chance, Cause.ARRIVAL));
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
        } else if (from.flight() == 0 && rules.triesAfterTask(left)) {
            for (int target = 0; target < groups; target++) {
                steal(from, left, target, rate * rules.pick(group, target, 0), Cause.SERVICE_END, sink);
            }
        } else {
            start(group, left, from.flight(), 0, (to, chance) -> sink.solo(from, to, rate * chance, Cause.SERVICE_END));
        }
    }

    /** A try by a worker with nothing in service and {@code left} jobs waiting. */
    private void steal(WorkerState from, int left, int target, double rate, Cause cause, Transitions sink) {
        if (rate == 0) {
            return;
        }
        Transitions.Try attempt = sink.attempt(from, target, cause, true);
        int misses = rules.afterMiss(from.misses());
        start(from.group(), left, 0, misses, (to, chance) -> attempt.findsNobody(to, rate * chance));
        for (WorkerState victim : states.get(target)) {
            int wanted = rules.loot(stealableLoad(victim));
            int loot = rules.movesChildren() ? wanted : Math.min(wanted, maxJobs - left);
            WorkerState robbed = without(victim, loot);
            Outcome outcome = (to, chance) -> attempt.meets(to, victim, robbed, loot, rate * chance);
            if (loot == 0) {
                start(from.group(), left, 0, misses, outcome);
            } else {
                startWithLoot(from.group(), left, loot, outcome);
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
            startWithLoot(taker.group(), 0, tasks, outcome);
        } else {
            add(taker, rules.transferDelay() > 0 ? 0 : tasks, rules.transferDelay() > 0 ? tasks : 0, outcome);
        }
    }

    private void startWithLoot(int group, int left, int loot, Outcome outcome) {
        if (rules.movesChildren()) {
            job.startChildren(loot)
                    .forEach(
                            first -> outcome.accept(new WorkerState(group, 1, first.phase(), 0, 0, 0), first.chance()));
        } else if (rules.transferDelay() > 0) {
            start(group, left, loot, 0, outcome);
        } else {
            start(group, left + loot, 0, 0, outcome);
        }
    }

    private void add(WorkerState from, int jobs, int flight, Outcome outcome) {
        if (from.load() == 0) {
            start(from.group(), jobs, flight, 0, outcome);
        } else {
            outcome.accept(new WorkerState(from.group(), from.load() + jobs, from.phase(), flight, 0, 0), 1);
        }
    }

    /** A worker with nothing in service starts its next job, or else its next probe. */
    private void start(int group, int load, int flight, int misses, Outcome outcome) {
        if (load > 0) {
            job.start()
                    .forEach(first ->
                            outcome.accept(new WorkerState(group, load, first.phase(), flight, 0, 0), first.chance()));
        } else if (flight > 0 || !rules.probesWhileIdle(group)) {
            outcome.accept(new WorkerState(group, 0, 0, flight, 0, 0), 1);
        } else {
            for (int target = 0; target < groups; target++) {
                if (rules.pick(group, target, misses) > 0) {
                    outcome.accept(new WorkerState(group, 0, 0, 0, target, misses), rules.pick(group, target, misses));
                }
            }
        }
    }
}
