package dev.skua.runtime.harness;

import dev.skua.runtime.Scheduler;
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
    private final List<Worker> queues = new ArrayList<>();
    private final Scheduler scheduler;

    /** Starts a scheduler with one worker per source. */
    public Harness(List<? extends ArrivalSource> sources, StealRules rules, Pacing pacing, boolean pinned) {
        this.sources = sources;
        this.rules = rules;
        this.pacing = pacing;
        peers = Stream.generate(Peer::new).limit(sources.size()).toList();
        scheduler = Scheduler.builder()
                .workers(sources.size())
                .maxSpareThreads(0)
                .pinned(pinned)
                .threadFactory(new Threads())
                .build();
    }

    private final class Threads implements Routine.Threads {
        /** Paced workers do all their stealing themselves, and nobody wakes them for another's tasks. */
        @Override
        public StealRules rules() {
            return rules.isEager() ? rules : StealRules.plain(Take.NOTHING, 2, rules.groups());
        }

        @Override
        public Thread newThread(Runnable body) {
            Worker worker = (Worker) body;
            int index = worker.index;
            queues.add(worker);
            Routine routine = rules.isEager()
                    ? new EagerRoutine(worker, sources.get(index))
                    : new PacedRoutine(worker, sources.get(index), rules, peers, pacing);
            return new WorkerThread(
                    Thread.currentThread().getThreadGroup(), worker, () -> worker.serve(routine), "skua-live-" + index);
        }
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    /** The jobs in a worker's queues or on their way to it. Any thread. */
    public int waitingJobs(int worker) {
        return peers.get(worker).waitingJobs(queues.get(worker));
    }
}
