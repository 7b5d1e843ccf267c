package dev.skua.runtime.core;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * The scheduler's own kind of thread. It reaches its worker without a thread-local, and counts the interrupts that other
 * threads send it, so that a job which has another running on top of it does not lose one.
 */
public final class WorkerThread extends Thread {
    /** From this version on, a new thread no longer records the classes on its creator's stack. */
    private static final int WITHOUT_ACCESS_CONTROL = 24;

    final Worker worker;

    private final AtomicInteger interruptsBegun = new AtomicInteger();
    private final AtomicInteger interruptsDelivered = new AtomicInteger();

    public WorkerThread(ThreadGroup group, Worker worker, Runnable body, String name) {
        super(group, body, name, worker.pool.settings.stackBytes(), false);
        this.worker = worker;
        detach(this, worker.pool.settings.daemon());
    }

    /** A thread that is no worker, and inherits as little as one. */
    public static Thread plain(ThreadGroup group, Runnable body, String name, boolean daemon) {
        Thread thread = new Thread(group, body, name, 0, false);
        detach(thread, daemon);
        return thread;
    }

    /** Neither the creator's inheritable thread-locals nor its class loader may live as long as the pool. */
    private static void detach(Thread thread, boolean daemon) {
        thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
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
        if (currentThread() == this) {
            super.interrupt();
            return;
        }
        interruptsBegun.incrementAndGet();
        super.interrupt();
        interruptsDelivered.incrementAndGet();
    }

    /** Interrupts the job that is uppermost on a thread, and not those under it. */
    public static void interruptTopJob(Thread thread) {
        if (thread instanceof WorkerThread own) {
            own.interruptUncounted();
        } else {
            thread.interrupt();
        }
    }

    private void interruptUncounted() {
        super.interrupt();
    }

    /** A mark for {@link #wasInterruptedSince}, to be taken before the caller reads its interrupt status. */
    public static int interruptMark() {
        return currentThread() instanceof WorkerThread own ? own.interruptsDelivered.get() : 0;
    }

    /** Whether another thread has interrupted the caller since the mark. On a factory's thread that is not known. */
    public static boolean wasInterruptedSince(int mark) {
        return currentThread() instanceof WorkerThread own && own.interruptsBegun.get() != mark;
    }
}
