package dev.skua.experiment;

import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import dev.skua.workloads.Children;
import dev.skua.workloads.Schedule;
import dev.skua.workloads.Trace;
import dev.skua.workloads.Workload;
import dev.skua.workloads.files.TraceReader;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a stream scenario's keys add up to: the one reading of them that every engine shares.
 *
 * @param sites for each group of the rules, what it is offered and how fast it works
 */
public record QueueingSystem(StealRules rules, Workload workload, List<Site> sites) {
    /** A group's name, the work offered to each of its workers, and the work that each can do, per unit of time. */
    public record Site(String name, double load, double speed) {}

    private static final LastFile<Trace> TRACES = new LastFile<>();

    /** Reads a scenario whose probe budget, if it has one, has been turned into a rate. */
    public static QueueingSystem of(Scenario scenario) {
        StealRules rules = new StealRules(
                scenario.get(Keys.TAKE),
                scenario.get(Keys.THRESHOLD),
                scenario.get(Keys.CHOICES),
                scenario.get(Keys.INCLUDE_SELF),
                scenario.get(Keys.ON_EMPTY),
                scenario.get(Keys.LOW_WATER),
                scenario.find(Keys.ESCALATE).orElse(0),
                scenario.get(Keys.PUSH_RATE),
                scenario.get(Keys.REBALANCE_RATE),
                scenario.get(Keys.TRANSFER_DELAY),
                scenario.get(Keys.STEAL_UNIT) == StealUnit.CHILD,
                scenario.find(Keys.CAPACITY).orElse(StealRules.UNBOUNDED),
                Groups.of(scenario));
        Workload workload = new Workload(
                scenario.get(Keys.SERVICE),
                scenario.get(Keys.BATCH),
                scenario.find(Keys.CHILDREN).orElse(Children.NONE),
                scenario.get(Keys.CHILD_MEAN),
                scenario.get(Keys.SPAWN_RATE),
                scenario.get(Keys.INITIAL_LOAD),
                trace(scenario),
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
        QueueingSystem system = new QueueingSystem(rules, workload, sites);
        Contradictions.check(scenario, system);
        return system;
    }

    private static @Nullable Trace trace(Scenario scenario) {
        Optional<String> time = scenario.find(Keys.TRACE_TIME);
        Optional<String> size = scenario.find(Keys.TRACE_SIZE);
        return scenario.find(Keys.TRACE)
                .map(name -> TRACES.get(
                        name,
                        List.of(time, size),
                        file -> TraceReader.read(file, time.orElse(null), size.orElse(null))))
                .orElse(null);
    }

    /** Seats a number of workers in the groups. */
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

    /** The share of the workers' capacity that the load takes up. */
    public double utilisation() {
        double offered = 0;
        double speed = 0;
        for (int group = 0; group < sites.size(); group++) {
            offered += rules.groups().get(group).share() * sites.get(group).load();
            speed += rules.groups().get(group).share()
                    * (sites.get(group).speed() - workload.spawnRate() * workload.meanWork());
        }
        return offered / speed;
    }

    /** Whether nothing arrives, so that the question is how the initial load drains. */
    public boolean onlyDrains() {
        return sites.stream().allMatch(site -> site.load() == 0);
    }

    /** The result of an engine with finitely many workers that need not even start. */
    public Optional<Result> refusal(String engine, Scenario scenario) {
        return overload(seat(scenario.get(Keys.WORKERS)))
                .map(reason -> Result.refusal(engine, scenario, Verdict.OVERLOADED, reason))
                .or(() -> rules.eagerObstacle()
                        .map(reason -> Result.refusal(engine, scenario, Verdict.UNSUPPORTED, reason)));
    }

    /** Why no policy can serve the load on infinitely many workers, if that is plain without solving anything. */
    public Optional<String> overload() {
        return overload(group -> rules.groups().get(group).share());
    }

    /** The same for whole workers, whose groups may be a little larger or smaller than their shares. */
    public Optional<String> overload(Victims seated) {
        return overload(seated::sizeOf);
    }

    private Optional<String> overload(IntToDoubleFunction size) {
        if (rules.capacity() != StealRules.UNBOUNDED) {
            return Optional.empty();
        }
        double offered = 0;
        double speed = 0;
        for (int group = 0; group < sites.size(); group++) {
            Site site = sites.get(group);
            double own = site.load() + workload.spawnRate() * workload.meanWork();
            offered += size.applyAsDouble(group) * own;
            speed += size.applyAsDouble(group) * site.speed();
            if (own >= site.speed()
                    && sites.size() > 1
                    && !rules.steals()
                    && rules.pushRate() + rules.rebalanceRate() == 0) {
                return Optional.of("no job ever leaves '" + site.name() + "', which is offered more than it can serve");
            }
        }
        // Shares such as thirds do not add up exactly.
        return offered < speed * (1 - 1e-12)
                ? Optional.empty()
                : Optional.of(Words.format(
                        "the load is %.3g of what the workers can serve, so the queues grow without bound",
                        offered / speed));
    }
}
