package dev.skua.runtime;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The future of a submitted job. A worker that waits for one hands its station on, so that the job can still run. */
class JobFuture<T extends @Nullable Object> extends FutureTask<T> {
    JobFuture(Callable<T> job) {
        super(job);
    }

    @Override
    protected void setException(Throwable failure) {
        Worker worker = Worker.current();
        if (worker != null) {
            worker.jobFailed = true;
        }
        super.setException(failure);
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        if (!isDone()) {
            Scheduler.prepareToBlock();
        }
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        if (!isDone() && timeout > 0) {
            Scheduler.prepareToBlock();
        }
        return super.get(timeout, unit);
    }
}
