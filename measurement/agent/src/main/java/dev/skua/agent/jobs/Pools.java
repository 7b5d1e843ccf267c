package dev.skua.agent.jobs;

import dev.skua.agent.file.EventKind;
import dev.skua.agent.file.Journal;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The pools that the agent has met, by the objects that stand for them in their libraries. */
public final class Pools {
    /** The most pools that are followed. A limit is needed because some programs make a pool for each request. */
    private static final int MOST = 30_000;

    /** The time within which a job that has left its queue is assumed to have started. */
    private static final long SETTLING_NANOS = 200_000_000;

    /** A pool that has events, and how many jobs or uses it had. */
    public record Summary(String name, Pool.Kind kind, int size, long count) {}

    /** A ForkJoinTask does not know its pool when it starts, so the waiting jobs of all such pools are kept together. */
    final Submissions forkJoinSubmissions = new Submissions();

    private final WeakIdentityMap<Pool> byOwner = new WeakIdentityMap<>();
    private final AtomicInteger made = new AtomicInteger();
    private final Map<String, Pool> byName = new LinkedHashMap<>();
    private final Map<String, Integer> namesakes = new HashMap<>();
    private final Journal journal;

    Pools(Journal journal) {
        this.journal = journal;
    }

    public @Nullable Pool find(Object owner) {
        return byOwner.get(owner);
    }

    /**
     * The pool for a library's object, such as an executor. {@code describe} is called when that object is first met.
     * Returns null for a new pool once {@link #MOST} are known.
     */
    public @Nullable Pool of(Object owner, Function<Object, Pool.Facts> describe) {
        Pool known = byOwner.get(owner);
        if (known != null) {
            return known;
        } else if (made.get() >= MOST) {
            journal.note("the agent met over " + MOST + " pools, and left out the later ones");
            return null;
        }
        // The library's code runs outside the map's lock.
        Pool.Facts facts = describe.apply(owner);
        Pool pool = new Pool(
                facts,
                made.incrementAndGet(),
                facts.kind() == Pool.Kind.FORKJOIN ? forkJoinSubmissions : new Submissions());
        pool.size = facts.size().applyAsInt(owner);
        ToIntFunction<Object> queued = facts.queued();
        pool.backlog.set(queued == null ? 0 : queued.applyAsInt(owner));
        return byOwner.update(owner, rival -> rival == null ? pool : rival);
    }

    /** The pool's name. If it has none yet, the caller must be running one of its jobs. */
    byte[] nameOf(Pool pool) {
        byte[] name = pool.name;
        return name != null ? name : christen(pool);
    }

    private synchronized byte[] christen(Pool pool) {
        byte[] known = pool.name;
        if (known != null) {
            return known;
        }
        Pool.Facts facts = pool.facts;
        String kind = facts.kind().name().toLowerCase(Locale.ROOT);
        String wanted = facts.name() != null
                ? Names.plain(facts.name())
                : Names.ofThread(Thread.currentThread().getName());
        String stem = wanted.isEmpty() ? kind : wanted;
        int count = namesakes.merge(stem, 1, Integer::sum);
        String name = count == 1 ? stem : stem + "#" + count;
        byName.put(name, pool);
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        long now = journal.now();
        journal.add(event -> event.begin(EventKind.POOL, now, now)
                .putUtf8(bytes)
                .put(kind)
                .put(facts.ownThreads())
                .put(facts.reservedThreads())
                .put(facts.boundsReserveRequests()));
        pool.name = bytes;
        return bytes;
    }

    /** Reads the sizes anew, and forgets what the collector has taken. */
    void refresh() {
        long settled = journal.now() - SETTLING_NANOS;
        forkJoinSubmissions.sweep(Integer.MAX_VALUE, 0);
        byOwner.sweep((owner, pool) -> {
            if (pool.facts.kind() != Pool.Kind.SKUA) {
                pool.resize(pool.facts.size().applyAsInt(owner));
            }
            if (pool.facts.kind() != Pool.Kind.FORKJOIN) {
                ToIntFunction<Object> queued = pool.facts.queued();
                int length = queued == null ? Integer.MAX_VALUE : queued.applyAsInt(owner);
                pool.backlog.accumulateAndGet(length, Math::min);
                pool.submissions.sweep(length, settled);
            }
        });
    }

    public synchronized List<Summary> summaries() {
        return byName.entrySet().stream()
                .map(entry -> new Summary(
                        entry.getKey(),
                        entry.getValue().facts.kind(),
                        entry.getValue().size,
                        entry.getValue().written.sum()))
                .toList();
    }
}
