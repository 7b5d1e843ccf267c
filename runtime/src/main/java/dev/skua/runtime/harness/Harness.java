package dev.skua.runtime.harness;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.core.Routine;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A scheduler whose workers make their own arrivals, and may probe at a finite rate, as in the papers' models (see
 * {@link PacedRoutine}). It is an ordinary scheduler, whose threads are made here and given another {@link Routine}.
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
                // Paced workers do all their stealing themselves, and nobody wakes them for another's tasks.
                .threadFactory(new Threads(
                        rules.isEager() ? rules : StealRules.plain(Take.NOTHING, 2, rules.groups()), this::bodyOf))
                .build();
    }

    /** Starts a scheduler as the library's users get it, under eager rules that no public policy need have. */
    public static Scheduler ordinaryScheduler(int workers, StealRules rules) {
        return Scheduler.builder()
                .workers(workers)
                .threadFactory(new Threads(rules, worker -> worker))
                .build();
    }

    private record Threads(StealRules rules, Function<Worker, Runnable> bodyOf) implements Routine.Threads {
        @Override
        public Thread newThread(Runnable task) {
            Worker worker = (Worker) task;
            return new WorkerThread(
                    Thread.currentThread().getThreadGroup(), worker, bodyOf.apply(worker), "skua-live-" + worker.index);
        }
    }

    private Runnable bodyOf(Worker worker) {
        queues.add(worker);
        Routine routine = rules.isEager()
                ? new EagerRoutine(worker, sources.get(worker.index))
                : new PacedRoutine(worker, sources.get(worker.index), rules, peers, pacing);
        return () -> worker.serve(routine);
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    /** The jobs in a worker's queues or on their way to it. Any thread. */
    public int waitingJobs(int worker) {
        return peers.get(worker).waitingJobs(queues.get(worker));
    }
}
