package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.Worker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of one {@code invokeAny}. Its wait can end before any given job does, so a worker that ran one in place could
 * be stuck under the slowest while the answer is there. It does so only for a lone job, or when no other thread can come.
 */
final class Race<T extends @Nullable Object> {
    private final List<Entrant> entrants = new ArrayList<>();
    private final AtomicInteger running;
    private final WaitSet ended = new WaitSet();

    /** The first job to succeed, or else the last to fail. */
    private final AtomicReference<@Nullable Entrant> decider = new AtomicReference<>();

    private final class Entrant extends JobFuture<T> {
        Entrant(Callable<T> job) {
            super(job);
        }

        @Override
        protected void done() {
            super.done();
            boolean won = hasSucceeded();
            if ((won || running.decrementAndGet() == 0) && decider.compareAndSet(null, this)) {
                ended.close();
                if (won) {
                    Batches.cancel(entrants); // One of them may be running on top of the caller.
                }
            }
        }
    }

    Race(Collection<? extends Callable<T>> jobs) {
        for (Callable<T> job : jobs) {
            entrants.add(new Entrant(job));
        }
        if (entrants.isEmpty()) {
            throw new IllegalArgumentException("invokeAny needs at least one job");
        }
        running = new AtomicInteger(entrants.size());
    }

    private boolean runOneInPlace(Worker worker) {
        boolean nobodyElseWill = worker.joiner.hasNoSpare() && !worker.pool.idle.hasSlack();
        for (int i = 0; i < entrants.size() && (entrants.size() == 1 || nobodyElseWill); i++) {
            if (entrants.get(i).tryRunInPlace(worker, entrants)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the future that decides the race, or nothing if the time is up. */
    Optional<Future<T>> run(Pool pool, long nanos, boolean mayRunInPlace)
            throws InterruptedException, ExecutionException {
        StackRoom.ensure(3);
        try {
            long start = System.nanoTime();
            for (int i = 0; i < entrants.size() && decider.get() == null; i++) {
                pool.submit(entrants.get(i));
            }
            Worker worker = Worker.current();
            for (long left = nanos; decider.get() == null && left > 0; ) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                if (worker == null || !mayRunInPlace || !runOneInPlace(worker)) {
                    Waiter.park(worker, ended, null, left);
                }
                left = nanos == Waiter.FOREVER ? nanos : nanos - (System.nanoTime() - start);
            }
            Entrant decided = decider.get();
            if (decided != null && decided.isCancelled()) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                throw new ExecutionException(new CancellationException("the last job of invokeAny was cancelled"));
            }
            return Optional.ofNullable(decided);
        } finally {
            Batches.cancel(entrants);
        }
    }
}
