package dev.skua.runtime;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** The job that starts a tree of tasks. */
final class RootJob<T extends @Nullable Object> extends JobFuture<T> {
    private final Task<T> task;

    /** Whether a caller of {@code invoke} waits for it. That caller has no future, so a stop must release it. */
    private final boolean invoked;

    RootJob(Task<T> task, boolean invoked) {
        super(() -> {
            Worker worker = Worker.current();
            if (!task.claim()) {
                return task.join();
            }
            if (worker == null) {
                return task.invoke(); // Someone runs what shutdownNow returned.
            }
            task.runAway(worker);
            return task.invoke();
        });
        this.task = task;
        this.invoked = invoked;
        if (!task.isDone()) {
            task.markQueued();
        }
    }

    @Override
    protected void done() {
        if (isCancelled()) {
            task.abandon();
        }
    }

    /** Ends this job unless it should be returned as never started, and says whether it did. A joiner may have started its task. */
    boolean settleAtStop() {
        if (task.isDone()) {
            run();
        } else if (invoked || !task.isQueued()) {
            cancel(false);
        }
        return isDone();
    }

    /** Waits, whatever interrupts come, and then returns or throws as a join does. */
    T awaitResult() {
        boolean interrupted = false;
        while (!isDone()) {
            try {
                get();
            } catch (InterruptedException e) {
                interrupted = true;
            } catch (ExecutionException | CancellationException e) {
                break; // The task has the same failure, unwrapped.
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return task.join();
    }
}
