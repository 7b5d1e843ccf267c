package dev.skua.experiment.scenario;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import dev.skua.workloads.Children;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.Schedule;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import dev.skua.workloads.Workload;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The system that a stream scenario's keys describe. Every engine uses this one interpretation of the keys.
 *
 * @param transferLaw the law of the time that moved tasks travel
 * @param rebalanceByLoad how the rate of rebalancing depends on a worker's load; the rules hold the greatest rate
 * @param sites for each group of the rules, what it is offered and how fast it works
 */
public record QueueingSystem(
        StealRules rules,
        ServiceLaw transferLaw,
        LoadFactors rebalanceByLoad,
        Workload workload,
        List<Site> sites,
        Handover handover) {
    /** A group's name, the work offered to each of its workers, and the work that each can do, per unit of time. */
    public record Site(String name, double load, double speed) {}

    /** Reads a scenario whose probe budget, if it has one, has been turned into a rate. */
    public static QueueingSystem of(Scenario scenario) {
        LoadFactors rebalanceByLoad = scenario.find(Keys.REBALANCE_BY_LOAD).orElse(LoadFactors.EVEN);
        LoadFactors spawnByLoad = scenario.find(Keys.SPAWN_BY_LOAD).orElse(LoadFactors.EVEN);
        StealRules rules = new StealRules(
                scenario.get(Keys.TAKE),
                scenario.get(Keys.THRESHOLD),
                scenario.get(Keys.CHOICES),
                scenario.get(Keys.INCLUDE_SELF),
                scenario.get(Keys.ON_EMPTY),
                scenario.get(Keys.LOW_WATER),
                scenario.find(Keys.ESCALATE).orElse(0),
                scenario.get(Keys.PUSH_RATE),
                scenario.get(Keys.REBALANCE_RATE) * rebalanceByLoad.most(),
                scenario.get(Keys.TRANSFER_DELAY),
                scenario.get(Keys.STEAL_UNIT) == StealUnit.CHILD,
                scenario.find(Keys.CAPACITY).orElse(StealRules.UNBOUNDED),
                Groups.of(scenario));
        Workload workload = new Workload(
                scenario.get(Keys.SERVICE),
                scenario.get(Keys.GAPS),
                scenario.get(Keys.BATCH),
                scenario.find(Keys.CHILDREN).orElse(Children.NONE),
                scenario.get(Keys.CHILD_MEAN),
                scenario.get(Keys.SPAWN_RATE) * spawnByLoad.most(),
                spawnByLoad,
                scenario.get(Keys.INITIAL_LOAD),
                TraceKeys.read(scenario).orElse(null),
                scenario.get(Keys.SEED));
        double load = scenario.get(Keys.LOAD);
        List<Site> sites = scenario.find(Keys.CLUSTER)
                .map(clusters -> clusters.all().stream()
                        .map(cluster -> new Site(
                                cluster.name(), Objects.requireNonNullElse(cluster.load(), load), cluster.speed()))
                        .toList())
                .orElseGet(() -> IntStream.range(0, rules.groups().size())
                        .mapToObj(node -> new Site("node" + node, load, 1))
                        .toList());
        QueueingSystem system = new QueueingSystem(
                rules, scenario.get(Keys.TRANSFER_LAW), rebalanceByLoad, workload, sites, Handover.of(scenario, rules));
        Contradictions.check(scenario, system);
        return system;
    }

    /** Divides this many workers among the groups. Each group must get at least one. */
    public Victims seat(int workers) {
        Victims victims = new Victims(rules, workers);
        for (int group = 0; group < victims.groups(); group++) {
            if (victims.sizeOf(group) == 0) {
                throw new BadInputException(
                        "workers is " + workers + ", too few to give each of the " + victims.groups() + " groups one");
            }
        }
        return victims;
    }

    public Schedule schedule(int workers, int replication) {
        Victims seats = seat(workers);
        double[] loads = IntStream.range(0, workers)
                .mapToDouble(worker -> sites.get(seats.groupOf(worker)).load())
                .toArray();
        return new Schedule(workload, loads, replication, !rules.movesChildren());
    }

    /** Whether the jobs come to an end, so that there is no steady state, and an estimate comes from repeating them. */
    public boolean isFinite() {
        return onlyDrains() || workload.trace() != null;
    }

    /** Whether a real pool may differ from its model in long jobs, bursts or queues that a short run does not meet. */
    public boolean restsOnRareEvents() {
        return workload.hasRareEvents() || IntStream.range(0, sites.size()).anyMatch(stability()::needsHelp);
    }

    /**
     * The number of jobs in a replication that do not depend on its length: the trace's and the initial load. At least
     * 1.
     */
    public long givenJobs(int workers) {
        Trace trace = workload.trace();
        return Math.max(1, (trace == null ? 0 : trace.jobs()) + (long) workers * workload.initialLoad());
    }

    /** The same jobs on workers whose speed is multiplied by a factor. */
    public QueueingSystem atSpeed(double factor) {
        return withSites(site -> new Site(site.name, site.load, factor * site.speed));
    }

    public QueueingSystem withWorkload(Workload other) {
        return new QueueingSystem(rules, transferLaw, rebalanceByLoad, other, sites, handover);
    }

    private QueueingSystem withSites(UnaryOperator<Site> change) {
        return new QueueingSystem(
                rules,
                transferLaw,
                rebalanceByLoad,
                workload,
                sites.stream().map(change).toList(),
                handover);
    }

    /** The share of the workers' capacity that the load takes up. */
    public double utilisation() {
        double speed = 0;
        for (int group = 0; group < sites.size(); group++) {
            speed += rules.groups().get(group).share() * (sites.get(group).speed() - workload.spawnedWork());
        }
        return meanLoad() / speed;
    }

    /** The rate at which jobs arrive from outside, summed over this many workers. */
    public double jobRate(int workers) {
        Victims seats = seat(workers);
        return IntStream.range(0, sites.size())
                        .mapToDouble(
                                group -> seats.sizeOf(group) * sites.get(group).load())
                        .sum()
                / workload.meanWork();
    }

    /**
     * The mean work offered to a worker, with each group weighted by its exact share, as for infinitely many workers.
     */
    public double meanLoad() {
        return IntStream.range(0, sites.size())
                .mapToDouble(group ->
                        rules.groups().get(group).share() * sites.get(group).load())
                .sum();
    }

    public double topSpeed() {
        return sites.stream().mapToDouble(Site::speed).max().orElseThrow();
    }

    /** Whether nothing arrives, so that the question is how the initial load drains. */
    public boolean onlyDrains() {
        return sites.stream().allMatch(site -> site.load() == 0);
    }

    /**
     * The result to report without running, if the system is plainly overloaded or unsupported. It is for engines with
     * finitely many workers.
     */
    public Optional<Result> refusal(EngineKind engine, Scenario scenario) {
        // A trace ends, so its load is ignored: the system fails to drain only if jobs spawn faster than they are
        // served.
        QueueingSystem lasting =
                workload.trace() == null ? this : withSites(site -> new Site(site.name, 0, site.speed));
        return lasting.stability()
                .overload(seat(scenario.get(Keys.WORKERS)))
                .or(() -> engine == EngineKind.SIMULATION ? lasting.overloadByCosts() : Optional.empty())
                .map(reason -> Result.refusal(engine, scenario, Verdict.OVERLOADED, reason))
                .or(() -> Optional.<Doubt>of(LoadDoubt.Plain.EAGER_CONFLICT)
                        .filter(conflict -> rules.hasEagerConflict())
                        .or(stability()::trap)
                        .or(handover::obstacle)
                        .map(reason -> Result.refusal(engine, scenario, Verdict.UNSUPPORTED, reason)));
    }

    private Optional<Doubt> overloadByCosts() {
        double load = utilisation() * (1 + handover.stealCost() / workload.meanWork());
        return handover.sharedQueue() && load >= 1
                ? Optional.of(new LoadDoubt.OverloadedByCosts(load))
                : Optional.empty();
    }

    public Stability stability() {
        return new Stability(this);
    }

    /** Whether an idle worker takes a task at once, from the nearest group that has one to spare, whatever its {@code pick} says. */
    public boolean takesFromNearest() {
        return rules.isEager() && rules.steals() && !rules.hasEagerConflict();
    }

    /** Whether no task ever leaves its worker, so that each is a queue of its own. */
    public boolean movesNothing() {
        return !rules.steals() && rules.pushRate() + rules.rebalanceRate() == 0;
    }
}
