package dev.skua.runtime;

/** The scheduler's own kind of thread, which reaches its worker without a thread-local. */
final class WorkerThread extends Thread {
    final Worker worker;

    WorkerThread(Worker worker, String name) {
        // Neither the creator's inheritable thread-locals nor its class loader may live as long as the pool.
        super(null, worker, name, 0, false);
        this.worker = worker;
        setContextClassLoader(ClassLoader.getSystemClassLoader());
        setPriority(NORM_PRIORITY);
    }
}
