package dev.skua.experiment.scenario;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import dev.skua.workloads.Workload;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What can be told of a system's steady state without solving or running anything. */
public final class Stability {
    /**
     * The greatest factor by which a queue may be likelier to be long than short. Once such a queue has grown, it stays
     * long for about that many service times.
     */
    private static final double DEEPEST_TRAP = 1e3;

    private final QueueingSystem system;
    private final StealRules rules;
    private final Workload workload;
    private final List<QueueingSystem.Site> sites;

    Stability(QueueingSystem system) {
        this.system = system;
        rules = system.rules();
        workload = system.workload();
        sites = system.sites();
    }

    /** Why the load cannot be served on infinitely many workers, if that is plain. */
    public Optional<Doubt> overload() {
        return overload(group -> rules.groups().get(group).share());
    }

    /**
     * Like {@link #overload()}, for a finite number of workers, whose groups may be a little larger or smaller than
     * their shares.
     */
    public Optional<Doubt> overload(Victims seated) {
        return overload(seated::sizeOf);
    }

    private Optional<Doubt> overload(IntToDoubleFunction size) {
        if (rules.capacity() != StealRules.UNBOUNDED) {
            return Optional.empty();
        }
        double offered = 0;
        double speed = 0;
        for (int group = 0; group < sites.size(); group++) {
            QueueingSystem.Site site = sites.get(group);
            offered += size.applyAsDouble(group) * (site.load() + workload.spawnedWork());
            speed += size.applyAsDouble(group) * site.speed();
            if (needsHelp(group) && sites.size() > 1 && !canGetHelp(group)) {
                return Optional.of(new LoadDoubt.GroupWithoutHelp(site.name()));
            }
        }
        // Shares such as thirds do not add up exactly.
        return offered < speed * (1 - 1e-12)
                ? Optional.empty()
                : Optional.of(new LoadDoubt.LoadTooHigh(
                        offered / speed, workload.spawnByLoad().varies()));
    }

    /** Whether the group's queues would grow without bound if it were left to itself. */
    public boolean needsHelp(int group) {
        return rules.capacity() == StealRules.UNBOUNDED
                && sites.get(group).load() + workload.spawnedWork()
                        >= sites.get(group).speed();
    }

    private boolean canGetHelp(int group) {
        boolean asks = rules.steals() || rules.rebalanceRate() > 0;
        boolean gives = rules.pushRate() + rules.rebalanceRate() > 0;
        return IntStream.range(0, sites.size())
                .filter(other -> other != group)
                .anyMatch(other ->
                        (asks && Math.max(rules.pick(other, group), rules.pick(other, group, rules.escalate())) > 0)
                                || (gives && rules.pick(group, other) > 0));
    }

    /** Whether any worker may meet any other. */
    public boolean isConnected() {
        return rules.groups().stream().allMatch(group -> group.pick().stream().allMatch(chance -> chance > 0));
    }

    /**
     * Whether a system that is not plainly overloaded is sure to have a steady state. It is if each group can serve its
     * own load, or if any worker may take a share of any other's queue, however long that is. With a wake or steal cost
     * it is never sure, since the costs may use up the spare capacity.
     */
    public boolean isSure() {
        boolean probes = rules.groups().stream()
                .allMatch(group -> group.probeRate().stream().allMatch(rate -> rate > 0));
        boolean rebalances = rules.rebalanceRate() * system.rebalanceByLoad().chance(Integer.MAX_VALUE) > 0;
        boolean sharesOut = isConnected() && (rebalances || (rules.take().fraction() > 0 && probes));
        return !system.handover().hasCosts()
                && (IntStream.range(0, sites.size()).noneMatch(this::needsHelp)
                        || (!rules.movesChildren() && (sharesOut || system.takesFromNearest())));
    }

    /**
     * Why no run can sample the system, if none can: spawning outruns service over so wide a range of queue lengths
     * that a queue, once above that range, gets stuck there.
     */
    Optional<Doubt> trap() {
        int loads = Math.min(workload.spawnByLoad().factors().size(), rules.capacity());
        for (QueueingSystem.Site site : sites) {
            double depth = 1;
            for (int load = 1; load < loads; load++) {
                double spawned = workload.spawnRate(load) * workload.meanWork();
                depth = Math.max(
                        1,
                        depth
                                * (spawned == 0
                                        ? Math.min(1, site.load() / site.speed())
                                        : (site.load() + spawned) / site.speed()));
                if (depth > DEEPEST_TRAP) {
                    return Optional.of(LoadDoubt.Plain.SPAWN_TRAP);
                }
            }
        }
        return Optional.empty();
    }
}
