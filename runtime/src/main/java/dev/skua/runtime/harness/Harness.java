package dev.skua.runtime.harness;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.core.Remote;
import dev.skua.runtime.core.Routine;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A scheduler whose workers make their own arrivals, and may probe at the pace of the papers. It is an ordinary
 * scheduler, whose threads are made here and given another {@link Routine}.
 */
public final class Harness {
    private final List<? extends ArrivalSource> sources;
    private final StealRules rules;
    private final Pacing pacing;
    private final List<Peer> peers;
    private final List<Remote> queues = new ArrayList<>();
    private final Scheduler scheduler;

    /** Starts a scheduler with one worker per source. */
    public Harness(List<? extends ArrivalSource> sources, StealRules rules, Pacing pacing, boolean pinned) {
        this.sources = sources;
        this.rules = rules;
        this.pacing = pacing;
        peers = Stream.generate(Peer::new).limit(sources.size()).toList();
        scheduler = Scheduler.builder()
                .workers(sources.size())
                // Paced workers do all their stealing themselves, and nobody wakes them for another's tasks.
                .policy(rules.isEager() ? rules : StealRules.plain(Take.NOTHING, 2, rules.groups()))
                .maxSpareThreads(0)
                .pinned(pinned)
                .threadFactory(worker -> newThread((Worker) worker))
                .build();
    }

    private Thread newThread(Worker worker) {
        int index = worker.remote.index;
        queues.add(worker.remote);
        Routine routine = rules.isEager()
                ? new EagerRoutine(worker, sources.get(index))
                : new PacedRoutine(worker, sources.get(index), rules, peers, pacing);
        return new WorkerThread(
                Thread.currentThread().getThreadGroup(), worker, () -> worker.serve(routine), "skua-live-" + index);
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    /** The jobs in a worker's queues or on their way to it. Any thread. */
    public int waitingJobs(int worker) {
        return peers.get(worker).waitingJobs(queues.get(worker));
    }
}
