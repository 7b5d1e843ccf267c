package dev.skua.runtime.core;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler's own kind of thread. It reaches its worker without a thread-local, and tells the worker of interrupts.
 */
public final class WorkerThread extends Thread {
    /** From this version on, a new thread no longer records the classes on its creator's stack. */
    private static final int WITHOUT_ACCESS_CONTROL = 24;

    /** Finds the workers on threads that a user's factory made. */
    private static final ThreadLocal<@Nullable Worker> ON_FACTORY_THREAD = new ThreadLocal<>();
    /** Saves every other thread the thread-local, as long as no factory has been used. */
    private static volatile boolean factoryThreadsExist;

    /**
     * Set while {@link Joiner#worthForking} is known to be false, as {@link Joiner#forgetFindings} describes. It is
     * here so that a join of {@code Parallel} reads nothing but its thread, which measured a tenth faster.
     */
    volatile boolean hasEnoughForks;

    private final Worker worker;
    private final Joiner joiner;

    public WorkerThread(ThreadGroup group, Worker worker, Runnable body, String name) {
        super(group, body, name, worker.pool.settings.stackBytes(), false);
        this.worker = worker;
        joiner = worker.joiner;
        detach(this, worker.pool.settings.daemon());
    }

    /** The calling thread's worker, if it has one. */
    static @Nullable Worker worker() {
        return currentThread() instanceof WorkerThread own ? own.worker : onFactoryThread();
    }

    /** The joiner of the calling thread's worker, if it has one. */
    static @Nullable Joiner joiner() {
        if (currentThread() instanceof WorkerThread own) {
            return own.joiner;
        }
        Worker worker = onFactoryThread();
        return worker == null ? null : worker.joiner;
    }

    /** False if {@link Joiner#worthForking} is certainly false. */
    public static boolean mayWantFork() {
        return currentThread() instanceof WorkerThread own ? !own.hasEnoughForks : factoryThreadWantsFork();
    }

    private static boolean factoryThreadWantsFork() {
        Worker worker = onFactoryThread();
        return worker != null && worker.joiner.wantsFork();
    }

    private static @Nullable Worker onFactoryThread() {
        return factoryThreadsExist ? ON_FACTORY_THREAD.get() : null;
    }

    /** Makes the calling thread the worker's, until {@link #unbind}. */
    static void bind(Worker worker) {
        if (!(currentThread() instanceof WorkerThread)) {
            factoryThreadsExist = true;
            ON_FACTORY_THREAD.set(worker);
        }
    }

    static void unbind() {
        ON_FACTORY_THREAD.remove();
    }

    /** Makes a thread that is not a worker. Like a worker's thread, it inherits no thread-locals or class loader. */
    public static Thread plain(ThreadGroup group, Runnable body, String name, boolean daemon) {
        Thread thread = new Thread(group, body, name, 0, false);
        detach(thread, daemon);
        return thread;
    }

    /**
     * Neither the creator's inheritable thread-locals nor its class loader may live as long as the pool. The pool keeps the
     * library's own loader alive anyway, and in a Spring Boot jar or a war that one also finds the application's classes.
     */
    private static void detach(Thread thread, boolean daemon) {
        ClassLoader own = WorkerThread.class.getClassLoader();
        thread.setContextClassLoader(own != null ? own : ClassLoader.getSystemClassLoader());
        thread.setPriority(NORM_PRIORITY);
        thread.setDaemon(daemon);
    }

    /** Makes a thread that does not keep the class loaders of the methods on the caller's stack alive. */
    @SuppressWarnings("removal")
    static Thread withoutCallers(Supplier<Thread> maker) {
        return Runtime.version().feature() >= WITHOUT_ACCESS_CONTROL
                ? maker.get()
                : AccessController.doPrivileged((PrivilegedAction<Thread>) maker::get);
    }

    @Override
    public void interrupt() {
        if (currentThread() == this || worker.thread != this) {
            super.interrupt();
        } else {
            worker.interrupts.interruptThread(this);
        }
    }

    /** Interrupts a thread without telling its worker. */
    static void setStatus(Thread thread) {
        if (thread instanceof WorkerThread own) {
            own.setStatus();
        } else {
            thread.interrupt();
        }
    }

    private void setStatus() {
        super.interrupt();
    }
}
