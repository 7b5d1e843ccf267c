package dev.skua.runtime.core;

import dev.skua.runtime.elastic.Vitals;
import dev.skua.runtime.idle.Parker;
import dev.skua.runtime.join.Fork;
import dev.skua.runtime.join.Joins;
import dev.skua.runtime.join.Ticket;
import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.queue.ForkDeque;
import dev.skua.runtime.queue.Inbox;
import dev.skua.runtime.queue.JobDeque;
import dev.skua.runtime.queue.PaddedLong;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A worker as the other threads see it: they may add to its inbox, steal from its queues, and read its counts. */
public final class Remote {
    /** The most tasks that a thief takes at once, which bounds the time that they are out of sight. */
    static final int BATCH = 256;

    private static final int INBOX_CHUNK = 4096;

    /** The number of a fixed worker; for a spare, that of the worker for which it was first started. */
    public final int index;

    public final Parker parker;

    /** A spare's stays empty. */
    public final Inbox<Runnable> inbox;

    /** For the futures in the inbox. */
    final Ticket inboxTicket;

    /** Only the worker adds to them. */
    public final Counters counters = new Counters();

    /** What other threads count for this worker. A spare shares those of the worker with its index. */
    public final Counters sharedCounters;

    private final JobDeque<Runnable> jobs;
    private final ForkDeque<Fork<?>> forks;
    private final StealRules rules;
    private final boolean alwaysOpen;

    /** Whether the worker is moving jobs, during which they are in no queue. See {@link Lifecycle#stop}. */
    volatile boolean moving;

    /** When the worker last read the clock between two jobs. See {@link Patrol}. */
    final PaddedLong checkedInNanos = new PaddedLong(System.nanoTime());

    /** In an elastic pool, how the watcher sees the worker's present thread, which sets it. */
    public volatile @Nullable Vitals vitals;

    Remote(
            Pool pool,
            int index,
            Parker parker,
            JobDeque<Runnable> jobs,
            ForkDeque<Fork<?>> forks,
            Counters sharedCounters) {
        Settings settings = pool.settings;
        this.index = index;
        this.parker = parker;
        this.jobs = jobs;
        this.forks = forks;
        this.sharedCounters = sharedCounters;
        inbox = new Inbox<>(parker.isSpare() ? 2 : settings.tuning().capacity(INBOX_CHUNK));
        rules = settings.rules();
        alwaysOpen = parker.isSpare() || settings.sharesAll();
        inboxTicket = new Ticket(pool, null, this);
    }

    /** Whether any of its tasks may be taken, whatever the policy. It is so of whoever may not get to them itself. */
    boolean isOpen() {
        return alwaysOpen || parker.isBlocked();
    }

    /** Whether a thief may take something. It may still say so while the last job is being taken. */
    boolean hasLoot() {
        return isOpen() ? inbox.mayHaveItem() || !jobs.isEmpty() || hasForks() : rules.loot(waiting() + 1) > 0;
    }

    /** The most tasks that a thief may take. It may be 1 when none waits. */
    int loot() {
        if (isOpen() && ownTasks() == 0) {
            return 1; // Jobs leave an inbox one at a time, and counting them would cost its submitter a cache miss.
        }
        int waiting = waiting();
        return waiting == 0 ? 0 : Math.min(Math.max(rules.loot(waiting + 1), isOpen() ? 1 : 0), BATCH);
    }

    /** The entries of its queues, some of which may have been cancelled or run from elsewhere. */
    public int waiting() {
        return (int) Math.min(Integer.MAX_VALUE - 1, (long) jobs.size() + inbox.size() + forks.size());
    }

    public int waitingJobs() {
        return jobs.size() + inbox.size();
    }

    public int waitingForks() {
        return forks.size();
    }

    /** What the worker itself has submitted, forked or stolen, and not yet started. */
    int ownTasks() {
        return jobs.size() + forks.size();
    }

    /** Changes whenever a job leaves the worker's deque. */
    long jobsTaken() {
        return jobs.taken();
    }

    boolean hasJobs() {
        return !jobs.isEmpty() || !inbox.isEmpty();
    }

    boolean hasForks() {
        return !forks.isEmpty();
    }

    /** See {@link JobDeque#stealInto}. */
    public int stealJobs(JobDeque<Runnable> loot, int most) {
        return jobs.stealInto(loot, most);
    }

    /** See {@link ForkDeque#steal}. */
    public int stealForks(int most, Consumer<Fork<?>> loot) {
        return forks.steal(most, loot);
    }

    @Nullable
    Runnable stealJob() {
        return jobs.stealOne();
    }

    @Nullable
    Fork<?> stealFork() {
        return forks.stealOne();
    }

    void drainJobsTo(List<Runnable> sink) {
        while (!jobs.isEmpty()) {
            Runnable job = jobs.stealOne();
            if (job != null) {
                sink.add(job);
            }
        }
        inbox.drainTo(sink);
    }

    void addCountsTo(long[] sums) {
        counters.addTo(sums);
        sums[Counters.SUBMITTED] += inbox.added();
        sums[Counters.WAITING] += (long) jobs.size() + inbox.size() + forks.count(Joins::isUnstarted);
    }
}
