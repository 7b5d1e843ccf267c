package dev.skua.runtime.harness;

import dev.skua.runtime.core.Worker;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What paced workers know of each other, beyond their queues. */
final class Peer {
    /** Whether a task is in service. Only the worker writes it. */
    volatile boolean serving;

    /** The tasks that are on their way to the worker. */
    final AtomicReference<Transfers.@Nullable Parcel> incoming = new AtomicReference<>();

    int waitingJobs(Worker queues) {
        Transfers.Parcel parcel = incoming.get();
        return queues.waitingJobs() + (parcel == null ? 0 : parcel.jobs().size());
    }
}
