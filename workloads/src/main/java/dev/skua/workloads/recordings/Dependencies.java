package dev.skua.workloads.recordings;

import dev.skua.workloads.PoolKind;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Stages;
import dev.skua.workloads.TraceNote;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns what the agent saw of one pool's jobs into {@link Stages}. A job's recorded waits for connections and for other jobs
 * are taken out, since a replay finds them anew.
 *
 * <p>Other work may use the same limits, such as a timer that queries the database. Each piece of it is started by the last
 * of the pool's jobs that came before it. So it is resampled with those jobs, and grows with them.
 */
final class Dependencies {
    /** In seconds. A job signals its future a little before it ends. */
    private static final double SIGNAL_TO_END = 0.005;

    /** Another pool is named if the planned jobs give it this share of its work. */
    private static final double LEAST_FED_SHARE = 0.1;

    /** A pool with no such link is named from this load on, since the agent does not see every link. */
    private static final double LEAST_LOAD = 0.1;

    /**
     * A stage with no duration of its own, such as acquiring a connection. In the recording, the job arrived at it at
     * the time {@code reached}, and continued at {@code left}.
     */
    private record Action(Stages.Kind kind, int target, double reached, double left) {}

    /** A job while its stages are being gathered. One that is no recorded job has no CPU time. */
    private static final class Draft {
        final List<Action> actions = new ArrayList<>();
        final int part;
        final double from;
        final double to;
        double cpuTime;

        /** When the wait for this job ended, which may have been for the stages that follow it too. */
        double awaitedUntil = Double.NEGATIVE_INFINITY;

        Draft(int part, double from, double to) {
            this.part = part;
            this.from = from;
            this.to = to;
        }

        void add(Stages.Kind kind, int target, double reached, double left) {
            actions.add(new Action(kind, target, reached, left));
        }
    }

    private record Member(Job job, RecordedPool pool) {}

    /** The pool's jobs, and those that they wait for. */
    final List<Job> awaited;

    private final RecordedPool planned;
    private final ToIntFunction<Job> replicaOfJob;
    private final Events events;
    private final Map<Long, Member> members = new HashMap<>();
    private final Map<Long, List<Member>> children = new HashMap<>();
    private final Map<Long, List<Events.Hold>> holds;
    private final Set<Long> taken = new HashSet<>();
    private final List<Draft> drafts = new ArrayList<>();
    private final Map<String, Integer> numbers = new LinkedHashMap<>();
    private final List<Recording.Limit> limits = new ArrayList<>();
    private final int plannedJobs;
    private int waitsForOwnPool;
    private boolean hasOtherUsers;

    Dependencies(Events events, RecordedPool planned, List<Job> jobs, ToIntFunction<Job> replicaOfJob) {
        this.events = events;
        this.planned = planned;
        this.replicaOfJob = replicaOfJob;
        plannedJobs = jobs.size();
        awaited = new ArrayList<>(jobs);
        holds = events.holds.stream().collect(Collectors.groupingBy(Events.Hold::job));
        for (RecordedPool pool : events.pools.values()) {
            pool.jobs.stream()
                    .filter(job -> job.parent() != 0 && pool != planned)
                    .forEach(job -> children.computeIfAbsent(job.parent(), parent -> new ArrayList<>(2))
                            .add(new Member(job, pool)));
        }
        if (holds.isEmpty() && events.joins.isEmpty()) {
            return;
        }
        events.pools.values().forEach(pool -> pool.jobs.forEach(job -> members.put(job.id(), new Member(job, pool))));
        List<Draft> ofAwaited = new ArrayList<>();
        jobs.forEach(job -> ofAwaited.add(draft(job, job.start())));
        // The list grows while it is read, as the jobs are found that these wait for.
        for (int next = 0; next < awaited.size(); next++) {
            Job job = awaited.get(next);
            Draft draft = ofAwaited.get(next);
            draft.cpuTime = job.cpuTime();
            holds.getOrDefault(job.id(), List.of()).forEach(hold -> addHold(draft, hold));
            addChildren(job, draft, ofAwaited);
        }
        addOtherUsers(jobs);
    }

    private Draft draft(Job job, double from) {
        taken.add(job.id());
        return draft(job.part(), from, job.end());
    }

    private Draft draft(int part, double from, double to) {
        Draft draft = new Draft(part, from, to);
        drafts.add(draft);
        return draft;
    }

    private int lastId() {
        return drafts.size() - 1;
    }

    private int numberOf(String pool, PoolKind kind, int size) {
        int number = numbers.computeIfAbsent(pool, name -> numbers.size());
        Recording.Limit limit = new Recording.Limit(pool, kind, Math.max(1, size));
        if (number == limits.size()) {
            limits.add(limit);
        } else if (size > limits.get(number).size()) {
            limits.set(number, limit);
        }
        return number;
    }

    /** A connection that is given back after its job's end is held by a job of its own from then on. */
    private void addHold(Draft user, Events.Hold hold) {
        int limit = numberOf(hold.pool(), PoolKind.HIKARI, hold.size());
        user.add(Stages.Kind.ACQUIRE, limit, hold.asked(), hold.got());
        Draft holder = hold.end() <= user.to ? user : draft(user.part, user.to, hold.end());
        if (holder != user) {
            user.add(Stages.Kind.FORK, lastId(), user.to, user.to);
        }
        holder.add(Stages.Kind.RELEASE, limit, hold.end(), hold.end());
    }

    /** A job of another pool begins by taking one of that pool's threads, if there are only so many. */
    private Draft draftOnItsPool(Member member, double from) {
        Job job = member.job;
        RecordedPool pool = member.pool;
        Draft draft = draft(job, from);
        if (pool.isShared()) {
            PoolKind kind = pool.server == null ? PoolKind.THREADPOOL : pool.server.kind();
            Integer known = numbers.get(pool.name);
            int limit = known != null
                    ? known
                    : numberOf(pool.name, kind, pool.size(replicaOfJob).workers());
            draft.add(Stages.Kind.ACQUIRE, limit, job.submitted(), job.start());
            draft.add(Stages.Kind.RELEASE, limit, job.end(), job.end());
        }
        return draft;
    }

    private void addChildren(Job job, Draft parent, List<Draft> ofAwaited) {
        List<Action> joins = new ArrayList<>();
        TreeMap<Double, Integer> forks = new TreeMap<>();
        for (Events.Join join : events.joins.getOrDefault(job.id(), List.of())) {
            Member child = members.get(join.child());
            if (child != null && child.pool == planned) {
                waitsForOwnPool++;
            } else if (child != null && !taken.contains(join.child())) {
                fork(parent, child, join.to(), ofAwaited);
                forks.put(child.job.submitted(), lastId());
                double end = Math.min(join.to(), endOfChain(child.job, join.to()));
                joins.add(new Action(Stages.Kind.JOIN, lastId(), join.from(), end));
            }
        }
        for (Member next : nextStages(job, parent.awaitedUntil)) {
            if (!taken.contains(next.job.id())) {
                fork(parent, next, parent.awaitedUntil, ofAwaited);
                parent.add(Stages.Kind.JOIN, lastId(), job.end(), next.job.end());
            }
        }
        // A call such as invokeAll submits its jobs after it has begun, and waits only once it has submitted them all.
        for (Action join : joins) {
            double lastFork = Objects.requireNonNullElse(forks.floorKey(join.left), join.reached);
            parent.add(Stages.Kind.JOIN, join.target, Math.max(join.reached, lastFork), join.left);
        }
    }

    private void fork(Draft parent, Member child, double awaitedUntil, List<Draft> ofAwaited) {
        double submitted = child.job.submitted();
        Draft draft = draftOnItsPool(child, submitted);
        draft.awaitedUntil = awaitedUntil;
        awaited.add(child.job);
        ofAwaited.add(draft);
        parent.add(Stages.Kind.FORK, lastId(), submitted, submitted);
    }

    /**
     * In a chain of futures each stage submits the next, and the first job waits for the last. So a wait for a job is taken to
     * include those that it has submitted, if they end after it and before the wait does.
     */
    private List<Member> nextStages(Job job, double until) {
        return children.getOrDefault(job.id(), List.of()).stream()
                .filter(next -> next.job.end() > job.end()
                        && next.job.start() < until
                        && next.job.end() <= until + SIGNAL_TO_END)
                .toList();
    }

    private double endOfChain(Job first, double until) {
        double end = first.end();
        for (Queue<Job> stages = new ArrayDeque<>(List.of(first)); !stages.isEmpty(); ) {
            Job stage = stages.remove();
            end = Math.max(end, stage.end());
            nextStages(stage, until).forEach(next -> stages.add(next.job));
        }
        return end;
    }

    private void addOtherUsers(List<Job> jobs) {
        Map<Integer, NavigableMap<Double, Integer>> carriers = new HashMap<>();
        for (int id = 0; id < jobs.size(); id++) {
            carriers.computeIfAbsent(jobs.get(id).part(), part -> new TreeMap<>())
                    .put(jobs.get(id).submitted(), id);
        }
        for (RecordedPool pool : events.pools.values()) {
            for (Job job : numbers.containsKey(pool.name) ? pool.jobs : List.<Job>of()) {
                Map.Entry<Double, Integer> carrier = carrierOf(carriers, job.part(), job.submitted());
                if (carrier != null && !taken.contains(job.id())) {
                    Draft draft = draftOnItsPool(new Member(job, pool), carrier.getKey());
                    carry(carrier.getValue());
                    holds.getOrDefault(job.id(), List.of()).stream()
                            .filter(hold -> numbers.containsKey(hold.pool()))
                            .forEach(hold -> addHold(draft, hold));
                }
            }
        }
        for (Events.Hold hold : events.holds) {
            Map.Entry<Double, Integer> carrier = carrierOf(carriers, hold.part(), hold.asked());
            if (carrier != null && numbers.containsKey(hold.pool()) && !taken.contains(hold.job())) {
                Draft draft = draft(hold.part(), carrier.getKey(), hold.end());
                carry(carrier.getValue());
                addHold(draft, hold);
            }
        }
    }

    /** The time and the id of the pool's last job before that time. Null outside the time in which the pool had jobs. */
    private static Map.@Nullable Entry<Double, Integer> carrierOf(
            Map<Integer, NavigableMap<Double, Integer>> carriers, int part, double time) {
        NavigableMap<Double, Integer> own = carriers.get(part);
        return own == null || time > own.lastKey() ? null : own.floorEntry(time);
    }

    /** Makes the planned pool's job with this id fork the newest draft, before it does anything else. */
    private void carry(int id) {
        hasOtherUsers = true;
        Draft carrier = drafts.get(id);
        carrier.actions.add(0, new Action(Stages.Kind.FORK, lastId(), carrier.from, carrier.from));
    }

    /** Null if the jobs depend on nothing. The CPU times are those of the pool's own jobs, if they are known. */
    Recording.@Nullable Work work(double @Nullable [] ownCpuTimes, ToIntFunction<Integer> replicaOfPart) {
        if (limits.isEmpty()) {
            return null;
        }
        Stages.Builder builder = new Stages.Builder();
        drafts.forEach(draft -> addStages(draft, builder));
        Stages stages = builder.build();
        double[] cpuTimes = new double[drafts.size()];
        for (int id = 0; ownCpuTimes != null && id < cpuTimes.length; id++) {
            double recorded = id < plannedJobs ? ownCpuTimes[id] : Math.max(0, drafts.get(id).cpuTime);
            cpuTimes[id] = Math.min(recorded, stages.ownTime(id));
        }
        return new Recording.Work(
                stages,
                drafts.stream().mapToDouble(Dependencies::startOf).toArray(),
                cpuTimes,
                drafts.stream()
                        .mapToInt(draft -> replicaOfPart.applyAsInt(draft.part))
                        .toArray(),
                List.copyOf(limits),
                hasOtherUsers);
    }

    /** A job of another pool starts once it has its thread. */
    private static double startOf(Draft draft) {
        return draft.actions.isEmpty() || draft.actions.get(0).reached > draft.from
                ? draft.from
                : draft.actions.get(0).left;
    }

    private static void addStages(Draft draft, Stages.Builder stages) {
        draft.actions.sort(Comparator.comparingDouble(Action::reached));
        double time = draft.from;
        for (Action action : draft.actions) {
            stages.add(Stages.Kind.WAIT, action.reached - time).addFor(action.kind, action.target);
            time = Math.max(time, Math.max(action.reached, action.left));
        }
        stages.add(Stages.Kind.WAIT, draft.to - time).endJob();
    }

    /** What the stages leave out. */
    List<TraceNote> notes() {
        List<TraceNote> notes = new ArrayList<>();
        if (waitsForOwnPool > 0) {
            notes.add(new TraceNote.WaitsForOwnPool(waitsForOwnPool));
        }
        long refused = events.holds.stream()
                .filter(hold -> !hold.isAcquired() && numbers.containsKey(hold.pool()))
                .count();
        if (refused > 0) {
            notes.add(new TraceNote.ConnectionsRefused(refused));
        }
        notes.addAll(poolsLeftOut());
        return notes;
    }

    /** The busiest pool that gets work from the jobs, however indirectly, and the busiest of the others. */
    private List<TraceNote> poolsLeftOut() {
        Map<String, Double> fed = new HashMap<>();
        Set<Long> seen = new HashSet<>();
        for (Queue<Job> parents = new ArrayDeque<>(awaited); !parents.isEmpty(); ) {
            for (Member child : children.getOrDefault(parents.remove().id(), List.of())) {
                if (seen.add(child.job.id())) {
                    fed.merge(child.pool.name, child.job.ran(), Double::sum);
                    parents.add(child.job);
                }
            }
        }
        double span = planned.span();
        Map<Boolean, TraceNote.PoolLeftOut> busiest = new TreeMap<>();
        events.pools.values().stream()
                .filter(pool ->
                        pool != planned && pool.server != null && pool.isShared() && !numbers.containsKey(pool.name))
                .map(pool -> new TraceNote.PoolLeftOut(
                        pool.name,
                        pool.work() / span / pool.size(replicaOfJob).workers(),
                        fed.getOrDefault(pool.name, 0.0) >= LEAST_FED_SHARE * pool.work()))
                .filter(pool -> pool.isFed() || pool.load() >= LEAST_LOAD)
                .forEach(pool -> busiest.merge(
                        pool.isFed(),
                        pool,
                        BinaryOperator.maxBy(Comparator.comparingDouble(TraceNote.PoolLeftOut::load))));
        return List.copyOf(busiest.values());
    }
}
